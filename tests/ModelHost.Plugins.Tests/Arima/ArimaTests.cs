using ModelHost.Fitters.Arima;
using ModelHost.Numerics;
using ModelHost.Selectors;

namespace ModelHost.Plugins.Tests.Arima;

public class ArimaTests
{
    private static readonly double[] LogLynx = [.. Repository.Column("lynx.csv", "lynx").Select(Math.Log10)];
    private static readonly double[] Sst = Repository.Column("nino12-sst.csv", "sst")[..96];

    // R: arima(x, c(1, 0, 1), list(order = c(1, 0, 1), period = 4), fixed = c(.5, .3, -.4, .6, 2.9)); predict(., 6)
    [Fact]
    public void The_filter_equals_the_Kalman_filter_of_R()
    {
        (double[] ar, double[] ma) = new ArmaOrders(1, 1, 1, 1, false).Polynomials([0.5, 0.3, -0.4, 0.6], period: 4);

        double[] forecasts = new ArimaFilter(ar, [1], ma, 2.9).Predictions(LogLynx, 6)[114..];

        Near([3.361565496, 3.260235946, 3.185406241, 3.106492433, 2.990556241, 2.893496841], forecasts, 1e-6);
    }

    // R: f <- arima(log10(lynx), c(2, 0, 1), method = "ML", init = c(1.4, -.8, -.2, 2.9), transform.pars = FALSE)
    [Fact]
    public void Estimates_and_forecasts_are_those_of_maximum_likelihood()
    {
        FittedModel model = Fit(new() { Ar = 2, Ma = 1, Differences = 0 }, LogLynx);

        IReadOnlyList<Coefficient> coefficients = model.Describe()[0].Coefficients;
        Assert.Equal(["ar1", "ar2", "ma1", "mean"], coefficients.Select(c => c.Term));
        Near([1.4751, -0.8165, -0.2283, 2.903], coefficients.Select(c => c.Estimate), 1e-3);
        Near([0.06941, 0.06124, 0.12299, 0.0476], coefficients.Select(c => c.StandardError!.Value), 5e-4);
        Near([3.3706, 3.0799, 2.7822], Bench.Skeleton(model, Bench.Frame(LogLynx), 3), 1e-3);
    }

    // R: predict(arima(ts(sst, frequency = 12), c(1, 0, 0), c(0, 1, 1), method = "ML"), 14)$pred[c(1, 2, 14)]
    [Fact]
    public void A_seasonal_model_on_the_edge_of_invertibility_forecasts_as_in_R()
    {
        var options = new ArimaOptions { Period = 12, Ar = 1, Ma = 0, Differences = 0, SeasonalAr = 0, SeasonalMa = 1 };
        Design design = Bench.Design(Bench.Frame(Sst), 0);
        design = design with { Specification = design.Specification with { Intercept = false } };

        FittedModel model = new ArimaFitter(options).Fit(design, Bench.Context());

        double[] forecasts = Bench.Skeleton(model, design.Data, 14);
        Assert.Equal("ARIMA(1,0,0)(0,1,1)[12]", model.Describe()[0].Findings[0].Verdict);
        Near([25.30748855, 26.89288680, 26.09203986], [forecasts[0], forecasts[1], forecasts[13]], 0.01);
    }

    // R: e <- x - mean(x); g <- acf(e, 2, "covariance")$acf; sum(cumsum(e)^2) / 114^2 / sum(g * c(1, 4/3, 2/3))
    [Fact]
    public void The_KPSS_statistic_equals_its_definition() =>
        Assert.Equal(0.0615087901, UnitRoot.Kpss(LogLynx), 1e-8);

    [Fact]
    public void The_search_finds_an_integrated_autoregression()
    {
        double[] y = Bench.Simulate(600, 1, (y, t) => y[t - 1] + 0.6 * (y[t - 1] - y[t - 2]) + 0.3);

        Equation equation = Fit(new() { Period = 12 }, y, new Bic()).Describe()[0];

        Assert.Equal("ARIMA(1,1,0)(0,0,0)[12]", equation.Findings[0].Verdict);
        Near([0.6, 0.75], equation.Coefficients.Select(c => c.Estimate), 0.2);
    }

    [Fact]
    public void A_shock_spreads_along_a_path_by_the_psi_weights()
    {
        var filter = new ArimaFilter([1, -0.5], [1, -1], [1, 0.4], 0);
        FittedModel model = Fit(new(), LogLynx) with
        {
            Predictor = ArimaFilter.Predictor([filter]),
        };
        var simulation = new Simulation(Bench.Request(model, Bench.Frame(LogLynx), 40), 2);

        simulation.Advance([[0, 1]]);
        while (simulation.Step <= 40)
        {
            simulation.Advance(null);
        }

        // The weights are the partial sums of 1, 0.9, 0.45, ...
        double Effect(int step) => simulation.Paths[0, step].Span[1] - simulation.Paths[0, step].Span[0];
        Near([1, 1.9, 2.35, 2.8], [Effect(1), Effect(2), Effect(3), Effect(40)], 1e-9);
    }

    [Fact]
    public void Forecasts_survive_holes_new_units_and_saving()
    {
        double[] y = [.. Sst.Select((value, t) => t % 17 == 3 ? double.NaN : value)];
        double[] scaled = [.. y.Select(value => 1e6 * value + 1e8)];
        var options = new ArimaOptions { Period = 12 };

        double[] plain = Bench.Skeleton(Fit(options, y), Bench.Frame(y), 6);
        FittedModel reloaded = Bench.Reloaded(new ArimaFitter(options), Fit(options, scaled));

        Near(plain, Bench.Skeleton(reloaded, Bench.Frame(scaled), 6).Select(value => (value - 1e8) / 1e6), 0.01);
        Near(Repository.Column("nino12-sst.csv", "sst")[96..102], plain, 2);
    }

    // R: residuals(f) and f$sigma2, for the same f.
    [Fact]
    public void The_first_errors_are_not_taken_for_large_shocks()
    {
        double[] shocks = Fit(new() { Ar = 2, Ma = 1, Differences = 0 }, LogLynx).Residuals.Shocks[0].ToArray();

        Near([-0.19317, -0.01476, 0.05948, -0.07292], shocks[..4], 1e-3);
        Assert.Equal(0.049891, shocks.Average(shock => shock * shock), 1e-5);
    }

    [Fact]
    public void A_straight_line_is_continued()
    {
        double[] line = [.. Enumerable.Range(0, 30).Select(t => 5 + 0.1 * t)];

        Near([8, 8.1], Bench.Skeleton(Fit(new(), line), Bench.Frame(line), 2), 1e-9);
    }

    private static FittedModel Fit(ArimaOptions options, double[] y, ISelector selector = null) =>
        new ArimaFitter(options).Fit(Bench.Design(Bench.Frame(y), 0), Bench.Context(selector: selector ?? new Aicc()));

    private static void Near(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
