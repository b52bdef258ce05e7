using ModelHost.Fitters.Linear;
using ModelHost.Forecasters;
using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.Library;

/// <summary>How forecasts go on past their first step.</summary>
public sealed class LaterStepTests
{
    private static readonly StudyHost Host = new();
    private static readonly SeriesData Lynx = new() { Targets = { ["lynx"] = Repository.Column("lynx.csv", "lynx") } };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    // R's lm of log10(lynx) on lags h and h + 1.
    [Fact]
    public void A_direct_model_is_fitted_for_whatever_horizon_is_asked()
    {
        var direct = new ModelDefinition(new LinearFitter())
        {
            Order = 2,
            Transform = ["log10"],
            Strategy = Strategy.Direct,
            Forecaster = new Skeleton(),
        };

        IEnumerable<double> medians = Host.Fit(direct, Lynx).Forecast(3, Cancellation).Select(f => f.Summary.Median);

        Assert.Equal([2424.5, 1251.25, 622.2], medians, (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Fact]
    public void A_fitter_that_reads_its_lags_from_the_columns_cannot_be_direct()
    {
        var direct = new ModelDefinition(new ByHand()) { Order = 1, Strategy = Strategy.Direct };
        TrainedModel model = Host.Fit(direct, Lynx);

        var fault = Assert.Throws<ModelException>(() => model.Forecast(2, Cancellation));

        Assert.Contains("cannot forecast directly", fault.Message);
    }

    // The paths stand at 0, 1, ..., 999 after one step, and the curve is the identity up to an end.
    [Theory]
    [InlineData(950, 0.1, 0)]
    [InlineData(850, 0.1, 0.25)]
    [InlineData(800, 0.1, 0.5)]
    [InlineData(790, 0.1, 0.55)]
    [InlineData(700, 0.1, 1)]
    [InlineData(810, 0, 0)]
    [InlineData(790, 0, 1)]
    public void The_share_of_paths_that_is_extended_rises_with_the_share_outside(int end, double blend, double share)
    {
        const int Paths = 100_000;
        var request = new ForecastRequest
        {
            Predictor = new Identity(new Curve(new[] { 0, end - 0.5 }, new double[] { 0, 1, 0, 0 }, 1, 1)),
            Shocks = [Enumerable.Range(0, 1000).Select(shock => (double)shock).ToArray()],
            Law = ShockLaw.Empirical,
            Past = new Frame(["y"], 1, [new double[1]]),
            Horizon = 2,
            Random = new RandomSource(1),
        };

        SamplePaths paths = new Bootstrap(new PathOptions { Paths = Paths, Blend = blend }).Forecast(request);

        int extended = paths.Events.TryGetValue("extended", out int count) ? count : 0;
        Assert.Equal(share, (double)extended / (extended + paths.Events["clamped"]), 0.02);
    }

    private sealed record Identity(Curve Curve) : IPredictor
    {
        public void Predict(Histories histories, int target, Span<double> means) =>
            histories.Evaluate(Curve, histories[new Lag(0, 1)].Span, means);
    }

    /// <summary>A random walk, whose residuals are the changes between neighbouring rows.</summary>
    private sealed class ByHand : IFitter
    {
        public FittedModel Fit(Design design, FitContext context)
        {
            Sample sample = Sample.Complete(design.Data, design.Specification.AllTerms);
            double[] y = design.Data[0].ToArray(), changes = [.. sample.Rows.ToArray().Select(t => y[t] - y[t - 1])];
            var walk = new LinearForm(0, design.Specification.AllTerms, [1]);
            return new FittedModel(new LinearPredictor([walk]), new Residuals(sample, [changes]), () => []);
        }

        public IPredictor Load(SavedPredictor saved) => saved.Read<LinearPredictor>();
    }
}
