using ModelHost.Numerics;
using ModelHost.Transforms;

namespace ModelHost.Plugins.Tests.Transforms;

public sealed class AutomaticTransformTests
{
    private const double Year = 365.25;

    // R: decompose(window(UKgas, end = c(1962, 4)), "multiplicative")$figure
    [Fact]
    public void A_multiplicative_season_is_that_of_the_classical_decomposition()
    {
        double[] gas = [160.1, 129.7, 84.8, 120.1, 160.1, 124.9, 84.8, 116.9, 169.7, 140.9, 89.7, 123.3];
        var deseason = new DeseasonTransform(new() { Multiplicative = true });

        var season = (SeasonalRatio)deseason.Estimate(gas, start: 0, period: 4);

        Assert.Equal(
            [1.311163472, 1.051642788, 0.686963108, 0.950230633], season.Factors, (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void A_yearly_cycle_is_recovered_beside_a_weekly_season_and_a_trend()
    {
        const long Start = 738_000;
        static double Cycle(long t) => 5 * double.SinPi(2 * t / Year) + 2 * double.CosPi(12 * t / Year);
        double[] y = Noise(730, seed: 1, (t, noise) => 0.01 * t + Cycle(Start + t) + 9 * (t % 7) + 0.2 * noise);

        var found = (Harmonics)new AutoCycleTransform(new() { Period = Year }).Estimate(y, Start, period: 7);

        Assert.Equal(6, found.Sines.Count);
        Assert.Equal(5, found.Sines[0], 0.04);
        Assert.Equal(2, found.Cosines[5], 0.04);
    }

    [Theory]
    [InlineData(80)]
    [InlineData(104)]
    [InlineData(260)]
    public void A_random_walk_is_seldom_given_a_cycle(int weeks)
    {
        int found = Enumerable.Range(0, 200).Count(seed =>
            new AutoCycleTransform(new() { Period = Year / 7 }).Estimate(Walk(weeks, seed), 0, null) is Harmonics);

        Assert.InRange(found, 0, 10);
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(2, true)]
    public void A_significant_season_is_removed_only_if_it_is_large(double monday, bool isRemoved)
    {
        double[] y = Noise(3000, seed: 1, (t, noise) => noise + (t % 5 == 0 ? monday : 0));

        Assert.Equal(5, SeriesTraits.SuggestedPeriod(y, [5]));
        Assert.Equal(isRemoved, new AutoDeseasonTransform(new()).Estimate(y, 0, period: 5) is Rescale);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    [InlineData(30, 31)]
    [InlineData(10, 59)]
    public void Wild_values_are_replaced_wherever_they_lie(params int[] wild)
    {
        double[] y = Noise(60, seed: 1, (t, noise) => wild.Contains(t) ? 1e4 : 100 + noise);

        double[] cleaned = Cleaned(y, fitted: 60);

        Assert.Equal(wild, Enumerable.Range(0, 60).Where(t => cleaned[t] != y[t]));
        Assert.All(cleaned, value => Assert.InRange(value, 96, 104));
    }

    [Fact]
    public void Neither_a_change_of_level_nor_later_growth_nor_plain_noise_is_wild()
    {
        double[] step = Noise(300, seed: 1, (t, noise) => noise + (t < 150 ? 0 : 500));
        double[] growth = Noise(60, seed: 1, (t, noise) => Math.Exp(0.3 * t + 0.02 * noise));

        Assert.Equal(step, Cleaned(step, fitted: 300));
        Assert.Equal(growth, Cleaned(growth, fitted: 20));
        Assert.All(Enumerable.Range(0, 200).Select(seed => Walk(40, seed)), y => Assert.Equal(y, Cleaned(y, 40)));
    }

    [Fact]
    public void A_pause_in_intermittent_demand_is_no_late_start()
    {
        double[] y = Noise(60, seed: 1, (t, _) => t % 10 == 9 ? 3 : 0);

        Assert.Equal(y, Cleaned(y, fitted: 60));
    }

    [Fact]
    public void A_later_zero_does_not_fail_the_logs_that_were_chosen_before_it()
    {
        double[] y = Noise(80, seed: 1, (t, noise) => Math.Exp(0.05 * t + 0.1 * noise));

        var logs = (Power)new AutoScaleTransform(new()).Estimate(y, 0, period: null);

        Assert.Equal(0, logs.Lambda);
        Assert.Equal(Math.Log(y.Min() / 10), logs.Apply([0.0], 80)[0], 1e-12);
    }

    [Fact]
    public void Sqrt_is_the_square_root_itself()
    {
        ISeriesMap root = new SqrtTransform(new() { Shift = 1 }).Estimate([], 0, period: null);

        Assert.Equal([1.0, 3], root.Apply([0, 8], 0));
        Assert.Equal(8, root.Undo(3));
        Assert.Equal(1, Assert.Throws<DomainException>(() => root.Apply([0, -2], 0)).Row);
    }

    [Fact]
    public void Equal_changes_of_decimals_tie()
    {
        double[] changes = new Difference(1).Apply([9.1, 9.2, 10.1, 10.2, 1000.3, 1000.4], 0);

        Assert.Equal([0.1, 0.1, 0.1], new[] { changes[1], changes[3], changes[5] });
    }

    private static double[] Cleaned(double[] y, int fitted) =>
        new CleanTransform().Estimate(y.AsSpan(0, fitted), 0, period: null).Apply(y, 0);

    private static double[] Noise(int length, int seed, Func<int, double, double> value)
    {
        var random = new RandomSource(seed);
        return [.. Enumerable.Range(0, length).Select(t => value(t, random.NextNormal()))];
    }

    private static double[] Walk(int length, int seed)
    {
        double level = 0;
        return Noise(length, seed, (_, noise) => level += noise);
    }
}
