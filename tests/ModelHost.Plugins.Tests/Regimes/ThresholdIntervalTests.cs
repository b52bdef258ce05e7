using ModelHost.Fitters.Parametric;

namespace ModelHost.Plugins.Tests.Regimes;

public class ThresholdIntervalTests
{
    private static readonly ThresholdFitter Searched = new(new() { Replicates = 0 });

    private static readonly ParametricFitter Written = new(new()
    {
        Parameters = new Dictionary<string, Interval> { ["r"] = new(-1, 1) },
        Regimes = [new() { When = Cases.Parse("y(-1) <= r")[0] }, new()],
    });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.5, 1.5)]
    public void Intervals_cover_the_threshold_and_a_slope(double lowerNoise, double upperNoise)
    {
        Equation Fit(int seed) => Searched.Fit(Jump(seed, lowerNoise, upperNoise), 1).Equation();

        Equation[] fits = [.. Enumerable.Range(1, 200).Select(Fit)];

        Assert.InRange(fits.Count(fit => Covers(fit.Find("threshold1"), 0)), 186, 200);
        Assert.InRange(fits.Count(fit => Covers(fit.Find("y(-1)", 1), 0.6)), 180, 200);
        Assert.InRange(fits.Count(fit => Covers(fit.Find("threshold1"), 0.5)), 0, 100);
    }

    [Fact]
    public void A_written_threshold_is_covered_too()
    {
        Coefficient[] estimates =
            [.. Enumerable.Range(1, 60).Select(seed => Written.Fit(Jump(seed, 1, 1), 1).Equation().Find("r"))];

        Assert.InRange(estimates.Count(estimate => Covers(estimate, 0)), 55, 60);
        Assert.InRange(estimates.Count(estimate => Covers(estimate, 0.5)), 0, 30);
        Assert.Equal("y(-1)", estimates[0].ThresholdOf);
    }

    [Fact]
    public void The_interval_holds_every_threshold_that_a_refit_does_not_reject()
    {
        double[] y = Jump(1, 1, 1);
        FittedModel best = Searched.Fit(y, 1);
        Coefficient threshold = best.Equation().Find("threshold1");

        double Ratio(double z) => 299 * Math.Log(
            new ThresholdFitter(new() { Thresholds = [z] }).Fit(y, 1).ResidualVariance() / best.ResidualVariance());
        double[] accepted = [.. y[..^1].Where(z => Math.Abs(z) < 1 && Ratio(z) < 7.35)];

        Assert.True(accepted.Length > 1);
        Assert.All(accepted, z => Assert.True(Covers(threshold, z)));
    }

    [Fact]
    public void Each_of_two_thresholds_has_an_interval_and_a_fixed_one_has_none()
    {
        double[] y = Bench.Simulate(600, 1, (y, t) => y[t - 1] <= -1 ? 1.5 : y[t - 1] <= 1 ? -1 : 0.5);

        Equation three = new ThresholdFitter(new() { Regimes = 3, Replicates = 0 }).Fit(y, 1).Equation();
        Equation given = new ThresholdFitter(new() { Thresholds = [1], Replicates = 0 }).Fit(y, 1).Equation();

        Assert.True(Covers(three.Find("threshold1"), -1) && !Covers(three.Find("threshold1"), -0.7));
        Assert.True(Covers(three.Find("threshold2"), 1) && !Covers(three.Find("threshold2"), 0.7));
        Assert.Null(given.Find("threshold1").Interval95);
    }

    // Where no other threshold fits nearly as well, the host gives Student's interval.
    private static bool Covers(Coefficient coefficient, double truth) => coefficient.Interval95 is Interval interval
        ? interval.From <= truth && truth <= interval.To
        : Math.Abs(coefficient.Estimate - truth) < 1.97 * coefficient.StandardError;

    private static double[] Jump(int seed, double lowerNoise, double upperNoise)
    {
        var random = new RandomSource(seed);
        double y = 0;
        double Next(int _) => y = y <= 0
            ? 0.6 + 0.6 * y + lowerNoise * random.NextNormal()
            : -0.6 + 0.3 * y + upperNoise * random.NextNormal();
        return [.. Enumerable.Range(0, 300).Select(Next)];
    }
}
