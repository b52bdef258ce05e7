namespace ModelHost.Reports.Tests;

public sealed class ThinnedScatterTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e9)]
    public void Every_point_lies_near_a_kept_one_and_the_extremes_are_kept(double scale, double shift)
    {
        // A heat wave of 12 rows in 50,000, which a sample of 400 would most often miss.
        var random = new Random(3);
        (double X, double Y)[] points =
        [
            .. Enumerable.Range(0, 50_000)
                .Select(row => row is >= 31_000 and < 31_012 ? row - 30_968.0 : 10 + (15 * random.NextDouble()))
                .Select(x => (shift + (scale * x), scale * (Math.Pow(x - 18, 2) + (40 * random.NextDouble())))),
        ];

        List<KeptPoint> kept = Thin(points, 400);

        double width = points.Max(p => p.X) - points.Min(p => p.X);
        double height = points.Max(p => p.Y) - points.Min(p => p.Y);
        Assert.DoesNotContain(points, point => !kept.Exists(near =>
            Math.Abs(near.X - point.X) < width / 15 && Math.Abs(near.Y - point.Y) < height / 15));
        Assert.Equal(
            [points.Min(p => p.X), points.Max(p => p.X), points.Min(p => p.Y), points.Max(p => p.Y)],
            [kept.Min(p => p.X), kept.Max(p => p.X), kept.Min(p => p.Y), kept.Max(p => p.Y)]);
        Assert.Equal(400, kept.Count(point => !point.IsExtreme));
        Assert.InRange(kept.Count, 400, 460);
    }

    [Fact]
    public void The_sample_does_not_fall_in_step_with_a_season()
    {
        List<KeptPoint> kept = Thin([.. Enumerable.Range(0, 4800).Select(row => (row % 12.0, 0.0))], 400);

        Assert.Equal(12, kept.Where(point => !point.IsExtreme).DistinctBy(point => point.X).Count());
    }

    [Fact]
    public void A_small_scatter_is_whole_but_for_its_holes()
    {
        Assert.Equal(
            [new KeptPoint(0, 2, 1, false), new KeptPoint(1, 2, 1, false)],
            Thin([(2, 1), (double.NaN, 0), (2, 1)], 400));
        Assert.Empty(Thin([], 400));
    }

    private static List<KeptPoint> Thin((double X, double Y)[] points, int sampleSize)
    {
        var scatter = new ThinnedScatter(sampleSize);
        Array.ForEach(points, point => scatter.Add(point.X, point.Y));
        return scatter.ToList();
    }
}
