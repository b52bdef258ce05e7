using ModelHost.Evaluation;

namespace ModelHost.Tests.Evaluation;

public class AcrossSeriesTests
{
    // R: wilcox.test(sin(1:12) + 0.5), and wilcox.test(round(sin(1:80) + 0.15, 1)), which has ties and zeros.
    [Fact]
    public void Signed_ranks_equal_those_of_R()
    {
        Assert.Equal(0.10986328125, SignedRanks.PValue(Sines(12).Select(x => x + 0.5)), 9);
        Assert.Equal(0.02922622486, SignedRanks.PValue(Sines(80).Select(x => Math.Round(x + 0.15, 1))), 9);
        Assert.Equal(1, SignedRanks.PValue([0, 0]));
    }

    // R: friedman.test(round(outer(1:15, 1:4, function(i, j) sin(i * j) + 0.3 * j))), and qtukey(0.95, 4, Inf).
    [Fact]
    public void Mean_ranks_equal_those_of_R()
    {
        MeanRanks ranks = MeanRanks.Of(
        [
            .. from i in Enumerable.Range(1, 15)
               select Enumerable.Range(1, 4).Select(j => Math.Round(Math.Sin(i * j) + 0.3 * j)).ToArray(),
        ]);

        Assert.Equal(0.21229028736, ranks.PValue, 9);
        Assert.Equal(
            [2.06666666667, 2.36666666667, 2.76666666667, 2.80000000000],
            ranks.Means,
            (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(1.21105319393, ranks.CriticalDistance, 5);
    }

    [Fact]
    public void The_tests_hold_their_levels_on_skewed_scores_of_very_different_sizes()
    {
        var random = new RandomSource(1);
        (int wilcoxon, int friedman, int nemenyi) = (0, 0, 0);
        for (int trial = 0; trial < 1000; trial++)
        {
            var across = new AcrossSeries(["a", "b", "c"]);
            for (int series = 0; series < 20; series++)
            {
                double size = Math.Exp(3 * random.NextNormal());
                across.Add(_ => size * Math.Exp(random.NextNormal()));
            }

            MeanRanks ranks = across.Rank().Ranks;
            wilcoxon += across.Compare("b", "a").PValue < 0.05 ? 1 : 0;
            friedman += ranks.PValue < 0.05 ? 1 : 0;
            nemenyi += ranks.Means.Max() - ranks.Means.Min() > ranks.CriticalDistance ? 1 : 0;
        }

        Assert.All([wilcoxon, friedman, nemenyi], count => Assert.InRange(count, 25, 70));
    }

    [Fact]
    public void Rounding_is_no_win_and_a_model_that_mostly_fails_has_no_rank()
    {
        var across = new AcrossSeries(["a", "copy", "rare"]);
        for (int series = 1; series <= 6; series++)
        {
            across.Add(model => model == "a" ? series : model == "copy" ? series - 1e-14 : series < 3 ? 0.1 : null);
        }

        Assert.Equal(new PairedRecord(6, 0, 0, 1, 1), across.Compare("copy", "a"));
        Assert.Equal(new Dictionary<string, double> { ["a"] = 1.5, ["copy"] = 1.5 }, across.Rank().ByModel);
    }

    private static IEnumerable<double> Sines(int count) => Enumerable.Range(1, count).Select(i => Math.Sin(i));
}
