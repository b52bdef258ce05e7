using MathNet.Numerics.Distributions;
using ModelHost.Scores;

namespace ModelHost.Plugins.Tests.Scoring;

public class ValueAtRiskTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(0b000000000000)]
    [InlineData(0b000111100001)]
    [InlineData(0b101010010010)]
    [InlineData(0b111111111111)]
    public void The_p_values_equal_a_sum_over_every_sequence(int bits)
    {
        const double Rate = 0.2;
        static double[] Hits(int bits) => [.. Enumerable.Range(0, 12).Select(i => (double)(bits >> i & 1))];
        static double Chance(double[] hits) => hits.Aggregate(1.0, (all, hit) => all * (hit > 0 ? Rate : 1 - Rate));
        double[][] every = [.. Enumerable.Range(0, 1 << 12).Select(Hits)];

        IReadOnlyList<TestResult> results = new Exceeded(new() { Level = 1 - Rate }).Test(Hits(bits), stride: 1);

        foreach ((int test, TestResult result) in results.Index())
        {
            double statistic = Textbook(Hits(bits), Rate)[test];
            Assert.Equal(statistic, result.Statistic, 9);
            Assert.Equal(
                every.Where(hits => Textbook(hits, Rate)[test] >= statistic - 1e-9).Sum(Chance), result.PValue, 1e-12);
        }
    }

    // The forecasts are the true quantiles of a random walk, whose errors overlap as much as any can.
    [Theory]
    [InlineData(250, 0.99, 1, 0.005)]
    [InlineData(250, 0.95, 1, 0.02)]
    [InlineData(250, 0.95, 10, 0.002)]
    public void True_quantiles_are_rejected_at_most_as_often_as_stated(int count, double level, int step, double least)
    {
        var random = new RandomSource(3);
        double bound = Normal.InvCDF(0, Math.Sqrt(step), level);
        double[] rates = RejectionRates(level, step, () =>
        {
            double[] shocks = [.. Enumerable.Range(0, count + step).Select(_ => random.NextNormal())];
            return [.. Enumerable.Range(0, count).Select(origin => shocks[origin..(origin + step)].Sum() > bound)];
        });

        output.WriteLine($"{count} {level} {step}: {rates[0]} {rates[1]}");
        Assert.All(rates, rate => Assert.InRange(rate, least, 0.065));
    }

    [Fact]
    public void Christoffersen_finds_clusters_at_the_right_rate()
    {
        var random = new RandomSource(4);
        double[] rates = RejectionRates(0.95, 1, () =>
        {
            // A chain that hits 5% of the time, and half of the time after a hit.
            bool hit = false;
            return [.. Enumerable.Range(0, 250).Select(_ => hit = random.NextDouble() < (hit ? 0.5 : 0.025 / 0.95))];
        });

        Assert.True(rates[1] > 0.9 && rates[0] < 0.35, $"{rates[0]} and {rates[1]}");
    }

    private static double[] RejectionRates(double level, int stride, Func<bool[]> draw)
    {
        var score = new Exceeded(new() { Level = level });
        IReadOnlyList<TestResult>[] results =
            [.. Enumerable.Range(0, 1000).Select(_ => score.Test([.. draw().Select(hit => hit ? 1.0 : 0)], stride))];
        return [.. Enumerable.Range(0, 2).Select(test => results.Average(one => one[test].PValue <= 0.05 ? 1 : 0))];
    }

    // The ratios of unconditional and of conditional coverage, from the likelihoods of the sequence itself.
    private static double[] Textbook(double[] hits, double rate)
    {
        static double LogLikelihood(IEnumerable<double> some, double chance) =>
            some.Sum(hit => Math.Log(hit > 0 ? chance : 1 - chance));

        double ofRate = 2 * (LogLikelihood(hits, hits.Average()) - LogLikelihood(hits, rate));
        double chain = hits.Zip(hits[1..]).GroupBy(pair => pair.First, pair => pair.Second)
            .Sum(next => LogLikelihood(next, next.Average()));
        return [ofRate, ofRate + 2 * (chain - LogLikelihood(hits[1..], hits[1..].Average()))];
    }
}
