using ModelHost.Combiners;

namespace ModelHost.Plugins.Tests.Combiners;

public sealed class WeightTests
{
    [Theory]
    [InlineData(1.1, 1.1, 0.99, 100, "0 1 2 3")]
    [InlineData(1.11, 1.11, 1.01, 100, "0 1")]
    [InlineData(1.3, 1.2, 1.1, 100, "0")]
    [InlineData(1.1, 1.1, 0.5, 100, "3")]
    [InlineData(1.2, 1.2, 0.9, 10, "0 1 2 3")]
    [InlineData(1.8, 1.8, 1.1, 10, "0 1")]
    [InlineData(double.PositiveInfinity, 1.8, 1.1, 1, "0 2")]
    public void A_pool_sheds_clear_losers(double favoured, double ordinary, double doubted, int held, string members)
    {
        RehearsalScore[] scores =
        [
            new(PoolStanding.Ordinary, 1),
            new(PoolStanding.Favoured, favoured),
            new(PoolStanding.Ordinary, ordinary),
            new(PoolStanding.Doubted, doubted),
        ];

        Assert.Equal(members, string.Join(' ', PoolSelection.Supported(scores, held)));
    }

    // By the Kuhn-Tucker conditions, no member's errors have a smaller product with the best mixture than it has.
    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(40)]
    public void Stacked_weights_are_optimal_even_with_copies_and_more_members_than_rows(int rows)
    {
        var random = new RandomSource(rows);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] Draw() => [.. Enumerable.Range(0, rows).Select(_ => random.NextNormal())];
            double[] common = Draw();
            double[][] errors =
                [.. Enumerable.Range(1, 7).Select(i => common.Zip(Draw(), (a, b) => a + 0.2 * i * b).ToArray())];
            errors = [.. errors, errors[0]];

            double[] weights = ConvexLeastSquares.Weights(errors);

            double[] mixture = [.. common.Select((_, t) => errors.Zip(weights).Sum(one => one.First[t] * one.Second))];
            double With(double[] other) => other.Zip(mixture).Sum(pair => pair.First * pair.Second);
            Assert.Equal(1, weights.Sum(), 1e-9);
            Assert.True(weights.Min() >= 0);
            Assert.True(errors.Min(With) >= With(mixture) - 1e-7);
        }
    }
}
