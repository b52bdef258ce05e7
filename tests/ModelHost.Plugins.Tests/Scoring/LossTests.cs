using ModelHost.Conformance;
using ModelHost.Scores;

namespace ModelHost.Plugins.Tests.Scoring;

public class LossTests
{
    // Its quantile at p is 100 p.
    private static readonly double[] Hundred = [.. Enumerable.Range(0, 101).Select(value => (double)value)];

    [Fact]
    public void Crps_equals_its_double_sum()
    {
        var random = new RandomSource(1);
        double[] sample = [.. Enumerable.Range(0, 51).Select(_ => 20 + random.NextNormal()).Order()];
        double expected =
            sample.Average(a => Math.Abs(a - 20.3)) - sample.Average(a => sample.Average(b => Math.Abs(a - b))) / 2;

        Assert.Equal(expected, new Crps().Loss(new Prediction(sample), 20.3).Value, 12);
    }

    [Theory]
    [InlineData(100, 0.9 * 10, 80 + 10 * 10, 1)]
    [InlineData(70, 0.1 * 20, 80, 0)]
    [InlineData(5, 0.1 * 85, 80 + 10 * 5, 0)]
    public void Scores_of_quantiles_follow_their_definitions(double actual, double pinball, double winkler, double over)
    {
        var forecast = new Prediction(Hundred);

        Assert.Equal(pinball, new Pinball(new() { Level = 0.9 }).Loss(forecast, actual).Value, 10);
        Assert.Equal(winkler, new IntervalScore(new() { Level = 0.8 }).Loss(forecast, actual).Value, 10);
        Assert.Equal(over, new Exceeded(new() { Level = 0.9 }).Loss(forecast, actual));
    }

    [Fact]
    public void Smape_is_zero_for_an_exact_forecast_of_zero()
    {
        Assert.Equal(0, new Smape().Loss(new Prediction([0]), 0));
        Assert.Equal(200 * 25 / 125.0, new Smape().Loss(new Prediction(Hundred), 75));
    }

    [Fact]
    public void A_scale_passes_over_the_holes_of_the_history()
    {
        double[] history = [1, 3, double.NaN, 10, 6];

        Assert.Equal((3, 10), (new Mase().Scale(history), new Rmsse().Scale(history)));
    }

    [Fact]
    public void A_forecast_without_paths_has_quantiles_only_at_the_ends_of_its_intervals()
    {
        var forecast = new Prediction(5, 4, new Dictionary<double, Interval> { [80] = new(1, 9) });

        Assert.Equal((1, 4, 9), (forecast.Quantile(0.1), forecast.Quantile(0.5), forecast.Quantile(0.9)));
        Assert.Null(forecast.Quantile(0.8));
        Assert.Null(new Crps().Loss(forecast, 3));
        Assert.Null(new IntervalScore(new()).Loss(forecast, 3));
    }

    [Fact]
    public void The_checks_fail_a_score_that_rewards_a_miss()
    {
        CheckResult failed = Assert.Single(PluginChecks.Run(new Reward()), check => check.Verdict != Verdict.Passed);

        Assert.Equal("prefers the true distribution", failed.Property);
    }

    private sealed class Reward : IScore
    {
        public double? Loss(Prediction forecast, double actual) => -Math.Abs(forecast.Median - actual);
    }
}
