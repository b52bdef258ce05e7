namespace ModelHost.Reports.Reading;

/// <summary>A surface of surfaces.csv, put back on its grid. A point with no data near it is NaN.</summary>
internal sealed class SurfaceGrid
{
    // More than any plot could show.
    private const int MostSteps = 200;

    public SurfaceGrid(IReadOnlyCollection<SurfaceRow> points)
    {
        (X, Z) = (Axis(points.Select(point => point.X)), Axis(points.Select(point => point.Z)));
        Values = new double[X.Length, Z.Length];
        for (int i = 0; i < Values.Length; i++)
        {
            Values[i / Z.Length, i % Z.Length] = double.NaN;
        }

        foreach (SurfaceRow point in points)
        {
            Values[Nearest(X, point.X), Nearest(Z, point.Z)] = point.Estimate;
        }
    }

    public double[] X { get; }

    public double[] Z { get; }

    public double[,] Values { get; }

    // The table leaves out a whole line of the grid that has no data, and its gap must stay one.
    private static double[] Axis(IEnumerable<double> values)
    {
        double[] seen = [.. values.Distinct().Order()];
        double least = seen.Zip(seen.Skip(1), (one, next) => next - one).DefaultIfEmpty(1).Min();
        int steps = (int)Math.Clamp(Math.Round((seen[^1] - seen[0]) / least), 1, MostSteps);
        return [.. Enumerable.Range(0, steps + 1).Select(step => double.Lerp(seen[0], seen[^1], (double)step / steps))];
    }

    private static int Nearest(double[] axis, double value) =>
        axis[^1] > axis[0] ? (int)Math.Round((axis.Length - 1) * (value - axis[0]) / (axis[^1] - axis[0])) : 0;
}
