using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;
using Microsoft.Extensions.DependencyInjection;
using ModelHost.Conformance;
using ModelHost.Plugins;

namespace ModelHost.Tests.Plugins;

public class ConformanceTests
{
    private static readonly PluginCatalog Catalog =
        new PluginSource(new ModelHostOptions(), new ServiceCollection().BuildServiceProvider()).Load(folder: null);

    public static TheoryData<string> BuiltIns => [.. Catalog.Plugins.Select(plugin => plugin.ToString())];

    [Theory]
    [MemberData(nameof(BuiltIns))]
    public void Every_built_in_passes(string plugin) => AssertNoneFails(CatalogChecks.Run(
        Catalog,
        Catalog.Plugins.Single(known => known.ToString() == plugin),
        plugin == "transform 'auto-cycle'" ? "{period: 12.5}" : "{}"));

    [Theory]
    [InlineData("pspline", "{penalty: difference, knots: 30}")]
    [InlineData("pspline", "{degree: 1, lambda: 0}")]
    [InlineData("pspline", "{degree: 5, knots: 0}")]
    [InlineData("local-linear", "{bandwidth: 0.05}")]
    [InlineData("kernel", "{bandwidth: 100}")]
    [InlineData("supersmoother", "{span: 1}")]
    [InlineData("supersmoother", "{bass: 8, ties: rows}")]
    public void Smoothers_pass_with_other_options(string name, string options) =>
        AssertNoneFails(CatalogChecks.Run(Catalog, Catalog.Find(PluginKind.Smoother, name), options));

    [Theory]
    [InlineData("works on ordinary input")]
    [InlineData("repeatable")]
    [InlineData("leaves its input alone")]
    [InlineData("safe in parallel")]
    [InlineData("finite with ties")]
    [InlineData("shifts with y")]
    [InlineData("ignores the units of x")]
    [InlineData("smoother as smoothness rises")]
    public void A_smoother_that_lacks_a_property_fails_its_check(string property) =>
        Assert.Contains(property, Failures(PluginChecks.Run(new FlawedSmoother(property))));

    [Theory]
    [InlineData("pspline")]
    [InlineData("local-linear")]
    public void A_smoother_is_tried_in_every_fitter_that_smooths(string name) => Assert.Equal(
        ["ace", "backfitting", "best-subset", "bruto", "functional-coefficient", "single-index"],
        CatalogChecks.Run(Catalog, Catalog.Find(PluginKind.Smoother, name))
            .Where(result => result.Verdict == Verdict.Passed && result.Property.Contains("fitted as written"))
            .Select(result => result.Property.Split(' ')[^1])
            .Order());

    [Fact]
    public void A_fitter_that_takes_out_a_line_before_it_smooths_is_noted() => Assert.Equal(
        Verdict.Noted,
        PluginChecks.Run(new DetrendingFitter()).Single(result => result.Property.Contains("step smoother")).Verdict);

    [Fact]
    public void Only_a_smoother_that_resists_outliers_is_told_of_the_robust_loss()
    {
        static bool IsTold(ISmoother smoother) => PluginChecks.Run(smoother)
            .Any(result => result.Verdict == Verdict.Noted && result.Detail.Contains("`loss: huber`"));

        Assert.True(IsTold(new RunningMedian()));
        Assert.False(IsTold(new Specimens.Smoother()));
        Assert.False(IsTold(new Specimens.StepSmoother()));
    }

    [Fact]
    public void A_selector_that_prefers_higher_scores_fails() => Assert.Equal(
        ["prefers a closer fit", "prefers fewer parameters"], Failures(PluginChecks.Run(new UpsideDownSelector())));

    [Fact]
    public void A_fitter_whose_predictor_hides_its_state_does_not_survive_saving() =>
        Assert.Equal(["survives saving"], Failures(PluginChecks.Run(new ForgetfulFitter())));

    [Fact]
    public void A_forecaster_that_ignores_the_model_fails() => Assert.Equal(
        ["follows the model when there is no noise", "shifts with y"],
        Failures(PluginChecks.Run(new ZeroForecaster())));

    [Fact]
    public void A_test_that_reads_missing_values_fails() =>
        Assert.Contains("finite with missing values", Failures(PluginChecks.Run(new CarelessTest())));

    internal static void AssertNoneFails(IReadOnlyList<CheckResult> results) => Assert.All(
        results, result => Assert.False(result.Verdict == Verdict.Failed, $"{result.Property}: {result.Detail}"));

    private static string[] Failures(IReadOnlyList<CheckResult> results) =>
        [.. results.Where(result => result.Verdict == Verdict.Failed).Select(result => result.Property)];

    private sealed class FlawedSmoother(string lacks) : ISmoother
    {
        private int calls;
        private double shared;

        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
        {
            double level = lacks == "smoother as smoothness rises" ? 1 - smoothness : smoothness;
            double[] fitted = new Specimens.Smoother().Smooth(x, y, weights, level);
            fitted[0] += lacks switch
            {
                "works on ordinary input" => y[y.Length],
                "repeatable" => calls++,
                "leaves its input alone" => MemoryMarshal.GetReference(y) = 0,
                "safe in parallel" => ThroughField(y[0]),
                "finite with ties" => 0 / (x[1] - x[0]),
                "shifts with y" => y[0],
                "ignores the units of x" => x[0],
                _ => 0,
            };
            return fitted;
        }

        private double ThroughField(double value)
        {
            shared = value;
            Thread.Sleep(5);
            return shared - value;
        }
    }

    private sealed class RunningMedian : ISmoother
    {
        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
        {
            double[] all = y.ToArray();
            return [.. all.Select((_, i) => all[Math.Max(0, i - 9)..Math.Min(all.Length, i + 10)].Median())];
        }
    }

    private sealed class DetrendingFitter : IFitter
    {
        public FittedModel Fit(Design design, FitContext context)
        {
            Term lag = design.Specification.Lag(0, 1);
            Sample sample = Sample.Complete(design.Data, [lag]);
            double[] x = sample.Column(lag).ToArray(), y = sample.Response(0).ToArray(), smooth = new double[x.Length];
            Scatterplot plot = context.Smoother.Prepare(x);
            plot.Smooth([.. y.Zip(x, (value, at) => value - at / 2)], 0.5, smooth);
            double[] fitted = [.. smooth.Zip(x, (value, at) => value + at / 2)];
            return new FittedModel(
                new Specimens.Predictor(plot.Interpolate(fitted)),
                new Residuals(sample, [y.Zip(fitted, (value, fit) => value - fit).ToArray()]),
                () => [new Equation { DegreesOfFreedom = 3, Terms = [new(lag.Name, TermForm.Smooth, 2)] }]);
        }

        public IPredictor Load(SavedPredictor saved) => saved.Read<Specimens.Predictor>();
    }

    private sealed class UpsideDownSelector : ISelector
    {
        public double Score(int count, double residualSumOfSquares, double degreesOfFreedom) =>
            -residualSumOfSquares * (count + degreesOfFreedom);
    }

    private sealed class ForgetfulFitter : IFitter
    {
        public FittedModel Fit(Design design, FitContext context)
        {
            Sample sample = Sample.Complete(design.Data, []);
            double[] y = sample.Response(0).ToArray();
            double mean = y.Average();
            return new FittedModel(
                new Level { Mean = mean },
                new Residuals(sample, [Specimens.Rescaled(y, 1, -mean)]),
                () => [new Equation { DegreesOfFreedom = 1 }]);
        }

        public IPredictor Load(SavedPredictor saved) => saved.Read<Level>();

        private sealed record Level : IPredictor
        {
            internal double Mean { get; init; }

            public void Predict(Histories histories, int target, Span<double> means) => means.Fill(Mean);
        }
    }

    private sealed class ZeroForecaster : IForecaster
    {
        public SamplePaths Forecast(ForecastRequest request) => new(request.Past.TargetCount, request.Horizon, 1);
    }

    private sealed class CarelessTest : ITest
    {
        public TestOutcome Run(TestInput input) => new([new("sum", input.Data[0].ToArray().Sum(), 0.5)]);
    }
}
