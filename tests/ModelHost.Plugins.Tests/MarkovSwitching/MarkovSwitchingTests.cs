using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModelHost.Fitters.MarkovSwitching;
using ModelHost.Forecasters;
using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.MarkovSwitching;

public class MarkovSwitchingTests
{
    private static readonly double[] Output = Repository.Column("us-macro.csv", "gdp");
    private static readonly double[] Growth = [.. Output.Zip(Output[1..], (a, b) => 100 * Math.Log(b / a))];

    // statsmodels: MarkovRegression(g[1:], 2, exog=g[:-1], switching_variance=True).fit(search_reps=10)
    [Fact]
    public void Estimates_errors_and_probabilities_equal_those_of_statsmodels()
    {
        Equation equation = Fit(new(), Growth).Describe()[0];

        Near(
            [0.49225, 0.32126, 1.04672, 0.96521, 0.71313, 0.12797, 0.15667, 0.94239],
            equation.Coefficients.Select(coefficient => coefficient.Estimate));
        Near(
            [0.11485, 0.08772, 0.14768, 0.02275, 0.12099, 0.13574, 0.03132, 0.03120],
            equation.Coefficients.Select(coefficient => coefficient.StandardError.Value));
        Assert.Equal(-228.820068, LogLikelihood(equation, rows: 201), 1e-5);
        double[] calm = equation.Trajectories[1].Values.ToArray();
        Near([0.00948, 0.69024, 0.90754, 0.13078], [calm[0], calm[100], calm[120], calm[200]]);
    }

    // The same with switching_variance=False.
    [Fact]
    public void A_common_variance_finds_the_recessions()
    {
        Equation equation = Fit(new() { SwitchingVariance = false }, Growth).Describe()[0];

        Assert.Equal(-242.878488, LogLikelihood(equation, rows: 201), 1e-5);
        Assert.Equal(-0.45042, equation.Coefficients[0].Estimate, 2e-3);
        Assert.Equal(0.06114, equation.Coefficients[2].StandardError.Value, 2e-4);
    }

    [Fact]
    public void Paths_have_the_moments_of_the_hidden_chain()
    {
        LinearForm[] means = [new(-2, [], []), new(1, [], [])];
        var predictor = new MarkovPredictor([new(means, [2, 0.5], new MarkovChain([[0.8, 0.2], [0.1, 0.9]]))]);
        Frame past = Bench.Frame([1, 1, -9]);
        var request = new ForecastRequest
        {
            Predictor = predictor.Filter(past),
            Shocks = [(double[])[1, -1]],
            Past = past,
            Horizon = 3,
            Random = new RandomSource(1),
        };

        SamplePaths paths = new MonteCarlo(new PathOptions { Paths = 40_000 }).Forecast(request);

        // The last value is surely of the first regime, which then has probability 1/3 + 2/3 0.7^step.
        double[] first = paths[0, 1].ToArray(), third = paths[0, 3].ToArray();
        const double Third = 1 / 3.0 + 2 / 3.0 * 0.343;
        Assert.Equal(1 - 3 * Third, third.Mean(), 0.04);
        Assert.Equal(4 * Third + 0.25 * (1 - Third) + 9 * Third * (1 - Third), third.Variance(), 0.1);
        Assert.Equal(9 * 0.8 * 0.2 * 0.49, first.Covariance(third), 0.08);
    }

    [Theory]
    [InlineData(-9)]
    [InlineData(-1.3)]
    [InlineData(0.52)]
    [InlineData(0.53)]
    [InlineData(6)]
    public void A_shock_becomes_the_quantile_of_the_mixture(double shock)
    {
        double value = new NormalMixture([0.7, 0.3], [0, 30], [0.1, 5]).Value(shock);

        double below = 0.7 * Normal.CDF(0, 0.1, value) + 0.3 * Normal.CDF(30, 5, value);
        Assert.Equal(shock, Normal.InvCDF(0, 1, below), 1e-5);
    }

    [Fact]
    public void The_selector_finds_three_regimes_and_the_order_through_holes()
    {
        double[] y = Bench.Simulate(600, 1, (y, t) => 3 * (t / 40 % 3) + 0.4 * y[t - 1], sd: 0.6);
        y = [.. y.Select((value, t) => t % 53 == 9 ? double.NaN : value)];
        var fitter = new MarkovSwitchingFitter(new() { Regimes = new IntRange(1, 4), Starts = 4 });

        FittedModel model = fitter.Fit(Bench.Design(Bench.Frame(y), new IntRange(0, 2)), Bench.Context(threads: 2));

        Equation equation = model.Describe()[0];
        Assert.Equal(1, equation.Order);
        IEnumerable<Coefficient> constants = equation.Coefficients.Where(c => c.Term == Coefficient.Intercept);
        Assert.Equal([0.0, 3, 6], constants.Select(c => c.Estimate), (a, b) => Math.Abs(a - b) < 0.6);
        Assert.Equal(
            Bench.Skeleton(model, Bench.Frame(y), 3), Bench.Skeleton(Bench.Reloaded(fitter, model), Bench.Frame(y), 3));
    }

    [Fact]
    public void Regimes_in_a_linear_series_come_with_a_warning()
    {
        Equation equation = Fit(new(), Bench.Simulate(200, 1, (y, t) => 0.5 * y[t - 1])).Describe()[0];

        Assert.Contains("the selector prefers one regime", Assert.Single(equation.Messages));
    }

    [Fact]
    public void A_regime_that_closes_on_tied_values_fails_with_advice_that_works()
    {
        double[] y = [.. Growth[..60], .. new double[60]];

        var fault = Assert.Throws<ModelException>(() => Fit(new(), y));

        Assert.Contains("one of the 2 regimes of y emptied", fault.Message);
        Assert.EndsWith("`regimes: 1 to 2`", fault.Message);
        Assert.Equal(2, Fit(new() { Regimes = new IntRange(1, 2) }, y).Describe()[0].DegreesOfFreedom);
    }

    private static FittedModel Fit(MarkovSwitchingOptions options, double[] y) =>
        new MarkovSwitchingFitter(options).Fit(Bench.Design(Bench.Frame(y), 1), Bench.Context());

    private static double LogLikelihood(Equation equation, int rows) =>
        -rows / 2.0 * Math.Log(2 * Math.PI * Math.E * equation.LikelihoodVariance.Value);

    private static void Near(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 3e-4);
}
