using ModelHost.Fitters.Additive;
using ModelHost.Smoothers.Kernel;
using static ModelHost.Plugins.Tests.Engine.Models;

namespace ModelHost.Plugins.Tests.Additive;

/// <summary>Terms written as mappings, against the functions that made the data.</summary>
public sealed class MappedTermTests : IDisposable
{
    private const int Rows = 400, Ahead = 12;

    private static readonly StudyHost Host = new();
    private static readonly double[] X = Draw(Rows + Ahead, 1, (_, random) => 4 * random.NextDouble() - 2);
    private static readonly double[] Z = Draw(Rows + Ahead, 2, (_, random) => 4 * random.NextDouble() - 2);
    private static readonly double[] Kind = Draw(Rows + Ahead, 3, (_, random) => random.NextIndex(3));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("pspline")]
    [InlineData("local-linear")]
    [InlineData("supersmoother")]
    public void A_cyclic_curve_meets_itself(string smoother)
    {
        static double Truth(int t) => Math.Sin(Math.PI * X[t] + 1);

        TrainedModel model = Fit($"smoother: {smoother}, terms: [{{curve: x, period: 2}}]", Truth);

        CurveEstimate curve = model.Equations[0].Curves.Single();
        Assert.InRange(Error(model, Truth), 0, 0.01);
        Assert.Equal((0, 2), (curve.X[0], curve.X[^1]));
        Assert.Equal(curve.Estimates[0], curve.Estimates[^1], 0.01);
    }

    [Theory]
    [InlineData("pspline")]
    [InlineData("kernel")]
    public void Each_category_gets_its_curve_and_level_within_its_band(string smoother)
    {
        static double Of(double kind, double x) => kind switch { 0 => Math.Sin(2 * x), 1 => 3, _ => x * x / 2 };
        static double Truth(int t) => Of(Kind[t], X[t]);

        TrainedModel model = Fit($"smoother: {smoother}, terms: [{{curve: x, by: factor(kind)}}]", Truth);

        IReadOnlyList<CurveEstimate> curves = model.Equations[0].Curves;
        double mean = Enumerable.Range(0, Rows).Average(Truth);
        Assert.InRange(Error(model, Truth), 0, 0.01);
        Assert.Equal(["kind==0", "kind==1", "kind==2"], curves.Select(curve => curve.Category));
        Assert.All(curves, (curve, kind) => Assert.All(curve.X, (x, i) =>
            Assert.Equal(Of(kind, x) - mean, curve.Estimates[i], 3.5 * curve.StandardErrors[i])));
        Assert.All(curves, curve => Assert.InRange(curve.StandardErrors[30], 0.01, 0.1));
    }

    // Each smoother sets a level of its own, and nothing in the data holds the categories' against the model's.
    [Fact]
    public void Backfitted_levels_of_categories_do_not_drift()
    {
        static double Truth(int t) => Math.Sin(2 * Z[t]) + Kind[t] switch { 0 => X[t] * X[t], 1 => 1, _ => -X[t] };

        TrainedModel model = Host.Fit(
            "{fitter: bruto, smoother: local-linear, terms: [z, {curve: x, by: factor(kind)}]}", Series(Truth));

        Assert.True(model.Equations[0].Converged);
        Assert.InRange(Error(model, Truth), 0, 0.012);
    }

    [Fact]
    public void A_coefficient_varies()
    {
        static double Truth(int t) => Z[t] * Math.Cos(X[t]);

        TrainedModel model = Fit("terms: [{curve: x, by: z}]", Truth);

        CurveEstimate curve = model.Equations[0].Curves.Single();
        Assert.Equal(CurveKind.Coefficient, curve.Kind);
        AssertClose([.. curve.X.Select(Math.Cos)], [.. curve.Estimates], 0.15);
    }

    [Fact]
    public void A_curve_of_time_is_held_level_beyond_the_data()
    {
        TrainedModel model = Fit("forecaster: skeleton, terms: [{curve: trend()}]", t => t / 100.0);

        Assert.All(model.Forecast(Ahead), step => Assert.Equal(model.Fitted[0][^1], step.Summary.Mean, 1e-9));
    }

    [Theory]
    [InlineData("terms: [{surface: [x, z]}]")]
    [InlineData("terms: [x, {surface: [x, z]}]")]
    [InlineData("loss: huber, terms: [{surface: [x, z]}]")]
    [InlineData("smoother: kernel, terms: [x, {surface: [x, z], smoother: pspline}]")]
    public void A_surface_is_found_and_forecasts_after_saving(string keys)
    {
        static double Truth(int t) => Math.Sin(2 * X[t]) * Z[t] + Math.Cos(X[t]);

        TrainedModel model = Fit($"forecaster: skeleton, {keys}", Truth);
        model.Save(folder.PathOf("model.json"));

        double[] means = [.. model.Forecast(Ahead).Select(step => step.Summary.Mean)];
        Assert.InRange(Error(model, Truth), 0, 0.012);
        Assert.InRange(model.Equations[0].Tests.Single(test => test.Test == "surface").PValue, 0, 1e-10);
        AssertClose([.. Enumerable.Range(Rows, Ahead).Select(Truth)], means, 0.35);
        Assert.Equal(
            means, Host.LoadModel(folder.PathOf("model.json")).Forecast(Ahead).Select(step => step.Summary.Mean));
    }

    [Fact]
    public void A_surface_is_smoothed_by_direction_and_its_errors_cover_it()
    {
        static double Of(double x, double z) => Math.Sin(3 * x) * z;

        Equation equation = Fit("terms: [{surface: [x, z], name: joint}]", t => Of(X[t], Z[t])).Equations[0];

        // Straight along z, it needs about the 10 degrees of freedom of one curve, and not their square.
        SurfaceEstimate surface = equation.Surfaces.Single();
        double mean = Enumerable.Range(0, Rows).Average(t => Of(X[t], Z[t]));
        Assert.InRange(equation.Term("joint").DegreesOfFreedom, 8, 20);
        Assert.InRange(
            surface.Points.Average(p => Math.Abs(p.Estimate + mean - Of(p.X, p.Z)) < 1.96 * p.StandardError ? 1 : 0),
            0.88,
            1);
    }

    [Fact]
    public void A_rejection_of_additivity_names_the_pair()
    {
        TrainedModel model = Fit("terms: [x(-1), x, z]", t => X[t] + Z[t] + X[t] * Z[t] + X[Math.Max(0, t - 1)]);

        Assert.Matches(@"surface is \[(x, z|z, x)\]", model.Equations[0].Tests.Single().Message);
    }

    [Theory]
    [InlineData("bruto")]
    [InlineData("best-subset")]
    public void A_search_keeps_or_drops_each_term_whole(string fitter)
    {
        const string Terms =
            "[x(-1), {surface: [x, z]}, {surface: [x(-1), z]}, {curve: z(-1), by: factor(kind)}, {curve: season(8)}]";

        TrainedModel model = Host.Fit(
            $"{{fitter: {fitter}, terms: {Terms}}}", Series(t => Math.Sin(X[t]) * Z[t] + Math.Cos(Math.PI * t / 4)));

        Assert.Equal(["surface(x,z)", "season(8)"], model.Equations[0].Kept());
    }

    [Fact]
    public void The_typed_form_gives_the_fit_of_the_mapping()
    {
        static double Truth(int t) => Math.Sin(X[t]) + Math.Cos(Math.PI * Z[t]);
        var typed = new ModelDefinition(new Backfitting())
        {
            Terms = ["x"],
            SmoothTerms = [TermDefinition.Curve("z") with { Period = [2], Smoother = new KernelSmoother(new()) }],
        };

        Assert.Equal(
            Fit("terms: [x, {curve: z, period: 2, smoother: kernel}]", Truth).Fitted[0],
            Host.Fit(typed, Series(Truth)).Fitted[0]);
    }

    [Fact]
    public void A_category_of_three_rows_gets_a_level_and_a_message()
    {
        SeriesData data = Series(t => t is > 4 and < 8 ? 9 : X[t]);
        data.Known["kind"] = [.. Kind.Select((_, t) => t is > 4 and < 8 ? 1.0 : 0)];

        TrainedModel model = Host.Fit("{fitter: backfitting, terms: [{curve: x, by: factor(kind)}]}", data);

        Assert.Contains("kind==1 has 3 of the 10 rows", model.Equations[0].Messages.Single(), StringComparison.Ordinal);
        Assert.Equal(data.Targets["y"][5..8].Average(), model.Fitted[0][6], 1e-8);
    }

    [Theory]
    [InlineData("terms: [{surface: [x, 2 * x + 1]}]", "are collinear")]
    [InlineData("terms: [{surface: [x, z > 0]}]", "Write {curve: x, by: z>0}")]
    [InlineData("terms: [{surface: [x, z], smoother: {use: pspline, knots: 40}}]", "passes the limit of 900")]
    [InlineData("terms: [{surface: [x, z]}], smoother: kernel", "a surface needs a smoother with a basis")]
    [InlineData("terms: [{surface: [x, z]}], smoothness: 0.5", "Remove `smoothness`")]
    [InlineData("terms: [{surface: [x, x]}]", "two different variables")]
    [InlineData("terms: [{curve: x, period: 0}]", "`period` must be a number above 0")]
    [InlineData("terms: [{curve: factor(kind)}]", "A factor goes in `by`")]
    [InlineData("terms: [{by: x}]", "either `curve` or `surface`")]
    [InlineData("terms: [{curve: y}]", "reads the value being predicted")]
    [InlineData("terms: [x, {curve: x}]", "given twice")]
    [InlineData("terms: [{curve: x(0 to -90)}], smoother: {use: pspline, knots: 200}", "limit of 12000")]
    [InlineData("terms: [mean(x)]", "one range of lags")]
    public void Bad_terms_are_refused_with_their_cause(string keys, string cause) => Assert.Contains(
        cause, Assert.ThrowsAny<Exception>(() => Fit(keys, t => X[t])).Message, StringComparison.Ordinal);

    [Fact]
    public void A_mean_or_a_sum_of_lags_is_one_term()
    {
        static double Exact(int t) => t < 69 ? 0 : X[(t - 69)..(t + 1)].Sum() + Z[(t - 2)..t].Sum(z => z * z);
        SeriesData data = Series(Exact);
        data.Targets["y"] = [.. Enumerable.Range(0, Rows).Select(Exact)];

        Equation equation =
            Host.Fit("{fitter: linear, terms: [mean(x(0 to -69)), sum(z(-1 to -2)^2)]}", data).Equations[0];

        Assert.Equal(["mean(x(0 to -69))", "sum(z(-1 to -2)^2)"], equation.Kept());
        AssertClose([0, 70, 1], [.. equation.Coefficients.Select(coefficient => coefficient.Estimate)], 1e-8);
    }

    private static SeriesData Series(Func<int, double> truth) => new()
    {
        Targets = { ["y"] = Draw(Rows, 4, (t, random) => truth(t) + 0.25 * random.NextNormal()) },
        Known = { ["x"] = X, ["z"] = Z, ["kind"] = Kind },
    };

    private static TrainedModel Fit(string keys, Func<int, double> truth) =>
        Host.Fit($"{{fitter: backfitting, {keys}}}", Series(truth));

    private static double Error(TrainedModel model, Func<int, double> truth) =>
        model.Fitted[0].Select((fitted, t) => Math.Pow(fitted - truth(t), 2)).Average();
}
