using CsCheck;

namespace ModelHost.Tests;

public class ValueTests
{
    [Fact]
    public void The_generator_is_xoshiro256_seeded_by_splitmix()
    {
        // The first output of the reference xoshiro256** from the SplitMix64 state of seed 0 is 0x99EC5F36CB75F2B4.
        Assert.Equal((0x99EC5F36CB75F2B4 >> 11) / Math.Pow(2, 53), new RandomSource(0).NextDouble());
    }

    [Fact]
    public void A_derived_stream_depends_on_its_label_and_not_on_earlier_draws()
    {
        var used = new RandomSource(7);
        used.NextNormal();

        Assert.Equal(new RandomSource(7).Derive("a").NextDouble(), used.Derive("a").NextDouble());
        Assert.NotEqual(used.Derive("a").Derive("b").NextDouble(), used.Derive("b").Derive("a").NextDouble());
    }

    [Fact]
    public void The_sort_order_is_that_of_a_stable_sort()
    {
        Gen<double> values = Gen.OneOf(
            Gen.Int[-5, 5].Select(i => (double)i), Gen.Double[-1, 1], Gen.Double[-300, 300].Select(
                e => Math.Pow(10, e)));
        Seeded.Check(values.Array[0, 3000], 60, x =>
        {
            Assert.Equal(Enumerable.Range(0, x.Length).OrderBy(i => x[i]), SortOrder.Of(x));
            double[] sorted = [.. x];
            SortOrder.Sort(sorted);
            Assert.Equal(x.Order(), sorted);
        });
    }

    [Theory]
    [InlineData(65, 1)]
    [InlineData(2001, 0)]
    [InlineData(2001, 1)]
    [InlineData(2001, 1e-310)]
    [InlineData(2001, 1e304)]
    [InlineData(50_003, 1)]
    public void Heavy_tails_are_sorted_at_any_scale(int count, double scale)
    {
        var random = new RandomSource(count);
        double Cauchy() => Math.Clamp(random.NextNormal() / random.NextNormal(), -1e4, 1e4);
        double[] values = [.. Enumerable.Range(0, count).Select(_ => scale * Cauchy())];
        double[] expected = [.. values.Order()];

        SortOrder.Sort(values);

        Assert.Equal(expected, values);
    }

    [Fact]
    public void A_curve_interpolates_and_continues_along_its_outer_chords()
    {
        var curve = Curve.Through([0, 1, 9, 10], [0, 2, 2, 5]);

        Assert.Equal([-2, 1, 2, 5, 11], new double[] { -1, 0.5, 4, 10, 12 }.Select(curve.Evaluate));
        Assert.Equal(2 * 1 + 3 + 4 * 0.5, curve.Affine(2, 3, 4).Evaluate(0.5), 12);
        Assert.Equal(11, curve.Stretch(10, 100).Evaluate(220), 12);
    }
}
