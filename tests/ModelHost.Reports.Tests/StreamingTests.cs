using ModelHost.Reports.Reading;

namespace ModelHost.Reports.Tests;

public sealed class StreamingTests
{
    [Fact]
    public void A_thinned_line_keeps_spikes_in_time_order()
    {
        var thinned = new ThinnedLine(100);
        for (int t = 0; t < 100_000; t++)
        {
            thinned.Add(t, t == 31_415 ? 9 : t == 27_182 ? -9 : Math.Sin(t));
        }

        Points points = thinned.ToPoints();
        Assert.InRange(points.Count, 100, 200);
        Assert.Equal(points.X.Order(), points.X);
        Assert.Equal(9, points.Y[points.X.IndexOf(31_415)]);
        Assert.Equal(-9, points.Y[points.X.IndexOf(27_182)]);
    }

    [Fact]
    public void A_short_line_is_whole_with_its_holes()
    {
        double[] values = [1, double.NaN, 3];
        var thinned = new ThinnedLine(4);
        for (int t = 0; t < values.Length; t++)
        {
            thinned.Add(t, values[t]);
        }

        Assert.Equal(values, thinned.ToPoints().Y);
    }
}
