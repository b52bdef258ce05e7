using ModelHost.Transforms;

namespace ModelHost.Plugins.Tests.Transforms;

public sealed class ExponentialTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(1)]
    [InlineData(699)]
    public void It_is_within_a_unit_in_the_last_place_of_the_runtime(double range)
    {
        var random = new RandomSource(1);
        double[] logs = [.. Enumerable.Range(0, 50_001).Select(_ => range * (2 * random.NextDouble() - 1))];
        double[] values = [.. logs];

        Exponential.Apply(values, scale: 1, shift: 0);

        Assert.All(logs.Select(Math.Exp).Zip(values), pair =>
            Assert.InRange(pair.Second, Math.BitDecrement(pair.First), Math.BitIncrement(pair.First)));
    }

    [Fact]
    public void An_exploded_path_stays_so_and_leaves_its_neighbours_alone()
    {
        double[] logs = [0, 400, double.NaN, 1, -400, double.NegativeInfinity, 354, -360, 0.5];
        double[] values = [.. logs];

        Exponential.Apply(values, scale: 2, shift: 3);

        Assert.Equal(
            logs.Select(log => Math.Exp(2 * log) - 3), values, (a, b) => a.Equals(b) || Math.Abs(a / b - 1) < 1e-15);
    }
}
