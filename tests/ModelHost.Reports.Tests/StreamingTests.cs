using ModelHost.Reports.Reading;

namespace ModelHost.Reports.Tests;

public sealed class StreamingTests
{
    [Fact]
    public void Autocorrelations_agree_with_R()
    {
        var autocorrelation = new Autocorrelation();
        Array.ForEach(Repository.Column("lynx.csv", "lynx"), autocorrelation.Add);

        // acf(lynx, lag.max = 24, plot = FALSE)$acf[c(2, 3, 25)]
        List<double> values = autocorrelation.ToPoints().Y;
        Assert.Equal(0.7108186761, values[0], 1e-9);
        Assert.Equal(0.2144114574, values[1], 1e-9);
        Assert.Equal(-0.4034787113, values[23], 1e-9);
    }

    [Fact]
    public void Autocorrelations_hold_across_blocks_and_far_from_zero()
    {
        var random = new Random(1);
        double[] x = [.. Enumerable.Range(0, 3080).Select(t => 1e8 + Math.Sin(t) + random.NextDouble())];
        var autocorrelation = new Autocorrelation();
        Array.ForEach(x, autocorrelation.Add);

        double mean = x.Average();
        double Covariation(int lag) => x.Zip(x.Skip(lag), (a, b) => (a - mean) * (b - mean)).Sum();
        List<double> values = autocorrelation.ToPoints().Y;
        Assert.Equal(24, values.Count);
        Assert.All(values, (value, i) => Assert.Equal(Covariation(i + 1) / Covariation(0), value, 1e-7));
    }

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
