using ModelHost.Numerics;
using ModelHost.Transforms;

namespace ModelHost.Plugins.Tests.Transforms;

public class EpidemicTests
{
    private static readonly double[] Calm = [.. Processes.Draw("gaussian", 200, 1).Select(y => 20 + y)];

    [Theory]
    [InlineData(new double[] { 100, 400, 110, 20, 20, 20, 20 }, true)]
    [InlineData(new double[] { 40, 100 }, true)]
    [InlineData(new double[] { 20, 400, 20, 20, 20, 20 }, false)]
    [InlineData(new double[] { 400, 400, 20, 20, 20, 20 }, false)]
    [InlineData(new double[] { 400, 400 }, false)]
    public void A_peak_is_kept_only_if_its_neighbours_lead_up_to_it(double[] end, bool isKept)
    {
        double[] values = [.. Calm, .. end];

        Assert.Equal(isKept, WildValues.Clean(values).SequenceEqual(values));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(-2, -5)]
    public void The_floor_holds_until_the_series_is_seen_to_be_negative(double latest, double expected)
    {
        ISeriesMap map = new AutoFloorTransform().Fit(Calm, 0, null).Map;
        var paths = new SamplePaths(1, 1, 2);
        (paths[0, 1].Span[0], paths[0, 1].Span[1]) = (-5, 7);

        map.Invert(paths, 0, Bench.Frame([.. Calm, latest]));

        Assert.Equal([expected, 7], paths[0, 1].ToArray());
    }
}
