using ModelHost.Fitters.Arima;
using ModelHost.Forecasters;

namespace ModelHost.Plugins.Tests.Arima;

/// <summary>The expected figures are from R's arima(..., method = "ML") with xreg or fixed, and its predict.</summary>
public class ArimaInputTests
{
    private static readonly Frame River = Bench.Frame(
        1,
        ("flow", [.. Repository.Column("ice-river.csv", "flow_jok").Select(flow => Math.Log(flow))]),
        ("prec", Repository.Column("ice-river.csv", "prec")),
        ("temp", Repository.Column("ice-river.csv", "temp")));

    [Fact]
    public void A_regression_with_ARMA_errors_equals_that_of_R()
    {
        var fitter = new ArimaFitter(new() { Ar = 2, Ma = 1, Differences = 0 });

        FittedModel model = fitter.Fit(Bench.Design(River.Slice(0, 300), 0, "prec", "temp(-1)"), Bench.Context());

        Agrees(
            model,
            ("ar1", 0.84870, 0.17081),
            ("ar2", 0.10671, 0.16814),
            ("ma1", 0.48067, 0.15941),
            ("mean", 3.60991, 0.14731),
            ("prec", 0.0012359, 0.0005657),
            ("temp(-1)", 0.0093049, 0.0020991));
        Assert.Equal([3.32628, 3.37582, 3.41137], Forecasts(Bench.Reloaded(fitter, model)), Within(1e-3));
    }

    [Fact]
    public void Inputs_are_differenced_with_the_series()
    {
        var fitter = new ArimaFitter(new() { Ar = 1, Ma = 1, Differences = 1 });

        FittedModel model = fitter.Fit(Bench.Design(River.Slice(0, 300), 0, "prec", "temp(-1)"), Bench.Context());

        Agrees(
            model,
            ("ar1", -0.16243, 0.15907),
            ("ma1", 0.51488, 0.14411),
            ("prec", 0.0012492, 0.0005608),
            ("temp(-1)", 0.0091088, 0.0020850));
        Assert.Equal([3.31884, 3.35890, 3.38409], Forecasts(model), Within(1e-3));
    }

    [Fact]
    public void Chosen_lags_equal_R_with_the_others_fixed_at_zero()
    {
        Frame sunspots = Bench.Frame(Repository.Column("sunspots.csv", "sunspots"));
        var fitter = new ArimaFitter(new() { ArLags = [1, 2, 9], MaLags = [5], Differences = 0 });

        FittedModel model = fitter.Fit(Bench.Design(sunspots, 0), Bench.Context());

        Agrees(
            model,
            ("ar1", 1.20100, 0.04687),
            ("ar2", -0.49712, 0.04670),
            ("ar9", 0.21038, 0.02643),
            ("ma5", -0.05559, 0.06026),
            ("mean", 49.874, 9.005));
        Assert.Equal("ARIMA([1 2 9],0,[5])", model.Describe()[0].Findings[0].Verdict);
        Assert.Equal([141.657, 154.784, 143.838], Bench.Skeleton(model, sunspots, 3), Within(0.05));
    }

    [Fact]
    public void Differencing_turns_a_trend_into_the_drift_and_removes_a_seasonal_wave()
    {
        double[] y = Bench.Simulate(200, 1, (y, t) => y[t - 4] + 2);
        double[] time = [.. y.Select((_, t) => (double)t)], wave = [.. time.Select(t => Math.Cos(Math.PI * t / 2))];
        Frame data = Bench.Frame(1, ("y", y), ("t", time), ("wave", wave));
        var fitter = new ArimaFitter(new() { Period = 4, SeasonalDifference = true, Differences = 0 });

        Equation equation = fitter.Fit(Bench.Design(data, 0, "t", "wave"), Bench.Context()).Describe()[0];

        Assert.Equal("t", Assert.Single(equation.Coefficients).Term);
        Assert.Equal((y[^4..].Sum() - y[..4].Sum()) / (196 * 4), equation.Coefficients[0].Estimate, 1e-6);
        Assert.Equal(["after differencing, wave is constant and was dropped"], equation.Messages);
    }

    [Fact]
    public void A_term_that_reads_the_target_is_refused()
    {
        Specification specification = Bench.Design(River, 0, "prec", "flow(-2)").Specification;

        var fault = Assert.Throws<ModelException>(() => new ArimaFitter(new()).Needs(specification));

        Assert.Contains("flow(-2) reads a target", fault.Message, StringComparison.Ordinal);
    }

    private static Func<double, double, bool> Within(double tolerance) => (a, b) => Math.Abs(a - b) <= tolerance;

    private static void Agrees(FittedModel model, params (string Term, double Estimate, double Error)[] expected)
    {
        IReadOnlyList<Coefficient> actual = model.Describe()[0].Coefficients;
        Assert.Equal(expected.Select(row => row.Term), actual.Select(coefficient => coefficient.Term));
        foreach (((_, double estimate, double error), Coefficient coefficient) in expected.Zip(actual))
        {
            Assert.Equal(estimate, coefficient.Estimate, 0.03 * error);
            Assert.Equal(error, coefficient.StandardError!.Value, 0.02 * error);
        }
    }

    private static double[] Forecasts(FittedModel model)
    {
        Frame past = River.Slice(0, 300);
        var request = new ForecastRequest
        {
            Predictor = ((IFilteringPredictor)model.Predictor).Filter(past),
            Shocks = [],
            Past = past,
            FutureInputs = [River[1][300..], River[2][300..]],
            Horizon = 3,
            Random = new RandomSource(1),
        };
        SamplePaths paths = new Skeleton().Forecast(request);
        return [.. Enumerable.Range(1, 3).Select(step => paths[0, step].Span[0])];
    }
}
