namespace ModelHost.Tests.Evaluation;

public sealed class AdditiveFamilyTests : IDisposable
{
    private static readonly string Lynx =
        $"data: {{file: '{Repository.PathOf("examples/data/lynx.csv")}', target: lynx}}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // Every sixteenth fitted value of mgcv's gam by REML, with nb() and with Gamma("log").
    [Theory]
    [InlineData("negative-binomial", new[] { 600.5, 2572.3, 1519.3, 1000.1, 945.6, 2170.0, 68.16 })]
    [InlineData("gamma", new[] { 601.0, 2571.6, 1517.7, 999.5, 943.9, 2169.3, 68.39 })]
    public void Curves_of_the_lynx_are_near_those_of_mgcv(string family, double[] fitted)
    {
        lab.Run(Lynx + $"models: {{m: {{fitter: backfitting, family: {family}, order: 2}}}}");

        Assert.Equal(
            fitted,
            lab.Numbers("fitted", "", "fitted").Where((_, row) => row % 16 == 0),
            (a, b) => Math.Abs(a / b - 1) < 0.06);
    }

    [Theory]
    [InlineData("family: negative-binomial", "pspline")]
    [InlineData("family: gamma", "kernel")]
    [InlineData("family: gaussian", "pspline")]
    public void Linear_terms_give_the_linear_fit_in_either_engine(string family, string smoother)
    {
        lab.Run(Lynx + $$$"""
            models:
              m:
                fitter: [linear, backfitting]
                smoother: {{{smoother}}}
                {{{family}}}
                terms: [linear(log(lynx(-2))), trend()]
                offset: log(lynx(-1))
            """);

        foreach (string column in (string[])["estimate", "std_error", "std_error_robust"])
        {
            Assert.Equal(
                lab.Numbers("coefficients", "model=m/linear;term=linear(log(lynx(-2)))", column)[0],
                lab.Numbers("coefficients", "model=m/backfitting;term=linear(log(lynx(-2)))", column)[0],
                1e-3);
        }

        Assert.Equal(lab.Numbers("models", "", "aic")[0], lab.Numbers("models", "", "aic")[1], 1e-3);
    }

    [Theory]
    [InlineData("bruto", "pspline", "poisson", "poisson(exp(s))")]
    [InlineData("bruto", "supersmoother", "negative-binomial", "negative_binomial(exp(s), 3)")]
    [InlineData("best-subset", "local-linear", "gamma", "gamma(2, exp(s) / 2)")]
    [InlineData("best-subset", "pspline", "binomial", "bernoulli(1 / (1 + exp(1 - 1.5 * s)))")]
    public void A_search_finds_the_true_curve_on_the_scale_of_the_link(
        string fitter, string smoother, string family, string y)
    {
        lab.Run($$$"""
            data:
              target: y
              known: x
              simulate:
                length: 800
                equations:
                  x: uniform(-3, 3)
                  s: 1 + sin(1.5 * x)
                  y: {{{y}}}
            models:
              m: {fitter: {{{fitter}}}, smoother: {{{smoother}}}, family: {{{family}}}, terms: [x(0 to -2)]}
            """);

        Assert.Equal(["smooth", "dropped", "dropped"], lab.Table("terms").Select(row => row["form"]));
        Assert.InRange(lab.Numbers("truth", "", "curve_error")[0], 0, family == "binomial" ? 0.1 : 0.02);
        Assert.InRange(lab.Numbers("truth", "", "band_coverage")[0], 0.75, 1);
        Assert.Equal(0, lab.Numbers("curves", "", "estimate").Average(), 0.1);
        Assert.InRange(lab.Numbers("terms", "term=x", "p_linear")[0], 0, 1e-6);
    }

    [Fact]
    public void The_bands_of_an_order_are_scored_against_the_truth()
    {
        lab.Run("""
            data: {simulate: {equations: {y: poisson(exp(1.2 + sin(y(-1) / 2)))}, replicates: 20, length: 300}}
            models: {m: {fitter: backfitting, family: poisson, order: 1}}
            """);

        Assert.InRange(lab.Numbers("truth", "", "band_coverage").Average(), 0.88, 0.995);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1000)]
    public void A_basis_grows_to_follow_many_waves_in_any_units(double unit)
    {
        lab.Run(OneCurve(FormattableString.Invariant($"{unit} * gamma(20, exp(sin(40 * x)) / 20)"), "family: gamma"));

        Assert.InRange(lab.Numbers("truth", "", "curve_error")[0], 0, 0.003);
    }

    [Theory]
    [InlineData(9, 0)]
    [InlineData(40, 1)]
    public void A_fixed_basis_is_called_too_small_only_if_it_is(int frequency, int findings)
    {
        string y = FormattableString.Invariant($"poisson(5 * exp(sin({frequency} * x)))");
        lab.Run(OneCurve(y, "family: poisson, smoother: {use: pspline, knots: 10}"));

        Assert.Equal(findings, lab.Table("diagnostics").Count(row => row["check"] == "basis"));
    }

    [Fact]
    public void Surfaces_and_cycles_take_a_family()
    {
        lab.Run("""
            data:
              target: y
              known: [x, z, angle]
              simulate:
                length: 1500
                equations:
                  x: uniform(-1, 1)
                  z: uniform(-1, 1)
                  angle: uniform(0, 360)
                  y: poisson(exp(1 + x * z + 0.5 * sin(pi * angle / 180)))
            models:
              sum: {fitter: backfitting, family: poisson, terms: [x, z, angle]}
              whole: {fitter: backfitting, family: poisson, terms: [{surface: [x, z]}, {curve: angle, period: 360}]}
            """);

        double[] errors = lab.Numbers("truth", "", "mean_error");
        Assert.InRange(errors[1], 0, 0.1 * errors[0]);
        Assert.InRange(lab.Numbers("tests", "test=surface", "p_value")[0], 0, 1e-6);
    }

    private static string OneCurve(string y, string keys) => $$$"""
        data:
          target: y
          known: x
          simulate: {length: 3000, equations: {x: "uniform(0, 1)", y: "{{{y}}}"} }
        models:
          m: {fitter: backfitting, terms: [x], {{{keys}}} }
        """;
}
