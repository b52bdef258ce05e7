namespace ModelHost.Tests.Evaluation;

public sealed class RobustErrorTests : IDisposable
{
    private readonly Lab lab = new();

    [Theory]
    [InlineData("0.5 * y(-1)", "fitter: linear, order: 1")]
    [InlineData("0.5 * y(-1)", "fitter: linear, order: 1, loss: huber")]
    [InlineData("0.5 * y(-1)", "fitter: linear, order: 1, loss: absolute")]
    [InlineData("0.5 * y(-1) + x", "fitter: {use: arima, ar: 1, ma: 1, differences: 0}, terms: [x]")]
    [InlineData("0.5 * y(-1) + sin(2 * x)", "fitter: backfitting, order: 1, terms: [x], selector: bic")]
    [InlineData("0.5 * y(-1) + sin(2 * x)", "fitter: backfitting, terms: [x, linear(y(-1))], smoother: kernel")]
    [InlineData("sin(y(-1)) * y(-1) / 2 + x", "fitter: functional-coefficient, order: 1, terms: [x], selector: bic")]
    [InlineData("if(y(-1) < 0, 1, -1) + 0.3 * y(-1)", "fitter: {use: threshold, replicates: 0}, order: 1")]
    [InlineData("(0.7 - 1.4 / (1 + exp(-2 * y(-1)))) * y(-1) + 1", "fitter: smooth-transition, order: 1")]
    [InlineData("2 * exp(-x^2)", "fitter: {use: parametric, parameters: {g: {from: 0.1, to: 3}}}, order: 1, "
        + "terms: ['exp(-g * x^2)']")]
    [InlineData("if(s > 0, 3, -3)", "fitter: markov-switching, order: 0")]
    public void Under_constant_noise_every_fitters_robust_errors_are_near_its_classical_ones(string mean, string model)
    {
        lab.Run($$$"""
            data:
              target: y
              known: x
              simulate:
                length: 2000
                equations:
                  x: normal(0, 1)
                  s: if(uniform(0, 1) < 0.1, -1, 1) * if(s(-1) > 0, 1, -1)
                  y: {{{mean}}} + normal(0, 1)
            models: {m: { {{{model}}} }}
            omit: [report, fitted, saved-models]
            """);

        ResultRow[] rows = [.. lab.Table("coefficients").Where(row => row["std_error"] != "")];
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.InRange(row.Number("std_error_robust") / row.Number("std_error"), 0.8, 1.25));
    }

    [Fact]
    public void So_are_those_of_a_cointegrating_relation()
    {
        lab.Run("""
            data:
              target: [a, b]
              simulate: {length: 2000, equations: {b: 'b(-1) + normal(0, 1)', a: '2 * b + normal(0, 3)'}}
            models: {m: {fitter: error-correction, order: 1}}
            omit: [report, fitted, saved-models]
            """);

        Assert.Single(lab.Table("coefficients", "term=beta(b)"));
        Assert.All(
            lab.Table("coefficients"),
            row => Assert.InRange(row.Number("std_error_robust") / row.Number("std_error"), 0.85, 1.15));
    }

    [Fact]
    public void Correlated_noise_widens_the_interval_and_is_a_finding()
    {
        lab.Run("""
            data:
              target: y
              known: x
              simulate:
                length: 500
                equations: {x: '0.8 * x(-1) + normal(0, 1)', e: '0.8 * e(-1) + normal(0, 1)', y: x + e}
            models:
              static: {fitter: linear, terms: x}
              dynamic: {fitter: linear, order: 1, terms: [x, x(-1)]}
            """);

        ResultRow slope = lab.Table("coefficients", "model=static;term=x").Single();
        ResultRow finding = lab.Table("diagnostics", "check=autocorrelation").Single();
        Assert.InRange(slope.Number("std_error_robust") / slope.Number("std_error"), 1.4, 3);
        Assert.Equal("static", finding["model"]);
        Assert.Equal(0.8, finding.Number("value"), 0.1);
    }

    // The band of a line holds it at every row or at none, and its width is that of the slope's interval times |x|.
    [Fact]
    public void A_bands_score_is_its_width_and_forty_times_its_miss()
    {
        lab.Run("""
            data:
              target: y
              known: x
              simulate: {length: 2000, replicates: 60, equations: {x: 'uniform(-1, 1)', y: 'x + normal(0, 1)'}}
            models: {line: {fitter: linear, terms: x}}
            omit: [report, fitted, saved-models]
            """);

        Assert.Contains(0, lab.Numbers("truth", "", "band_coverage"));
        Assert.All(lab.Table("truth").Zip(lab.Table("coefficients", "term=x")), pair =>
        {
            (ResultRow score, ResultRow slope) = pair;
            double width = slope.Number("hi95") - slope.Number("lo95");
            double miss = Math.Max(0, Math.Abs(slope.Number("estimate") - 1) - width / 2);
            Assert.Equal(0.5, score.Number("band_width") / width, 0.03);
            Assert.Equal(1 + 40 * miss / width, score.Number("band_score") / score.Number("band_width"), 1e-6);
            Assert.Equal(0, score.Number("own_bands"));
        });
    }

    public void Dispose() => lab.Dispose();
}
