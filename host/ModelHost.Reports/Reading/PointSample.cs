namespace ModelHost.Reports.Reading;

/// <summary>A random sample of a stream of points, the same on every run (reservoir sampling).</summary>
internal sealed class PointSample(int mostPoints)
{
    private readonly Random random = new(1);
    private int seen;
    private int slot;

    public Points Points { get; } = new();

    public static Points Of(Points points, int mostPoints)
    {
        var sample = new PointSample(mostPoints);
        for (int i = 0; i < points.Count; i++)
        {
            if (sample.WantsNext())
            {
                sample.Keep(points.X[i], points.Y[i]);
            }
        }

        return sample.Points;
    }

    /// <summary>Whether to <see cref="Keep"/> the next point. Most are passed over, and need not be parsed.</summary>
    public bool WantsNext()
    {
        slot = seen < mostPoints ? seen : random.Next(seen + 1);
        seen++;
        return slot < mostPoints;
    }

    public void Keep(double x, double y)
    {
        if (slot == Points.Count)
        {
            Points.Add(x, y);
        }
        else
        {
            Points.X[slot] = x;
            Points.Y[slot] = y;
        }
    }
}
