namespace ModelHost.Smoothing;

/// <summary>
/// Joins fitted values into a broken line. Its knots are among the points and it stays close to all the others, so it
/// keeps the smooth's jumps and its monotonicity however many points there are.
/// </summary>
internal static class Interpolation
{
    /// <summary>
    /// A curve this small is not worth thinning. It is passed only for a smooth that is rough throughout.
    /// </summary>
    public const int UsualKnots = 2048;

    // How far the line may pass from a fitted value, as a share of their range. The first that needs no more than the
    // usual knots is taken, and the last in any case.
    private static readonly double[] Tolerances = [1e-10, 1e-6, 1e-5, 1e-4];

    /// <summary>The broken line through the fitted values, which are in the caller's order of rows.</summary>
    public static Curve Through(SortedPoints points, ReadOnlySpan<double> fitted)
    {
        using Scratch first = new(points.DistinctCount), second = new(points.DistinctCount);
        Span<double> x = first.Span, y = second.Span;
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        for (int i = 0, count = 0; i < points.Count; i++)
        {
            if (i == 0 || points.X[i] != points.X[i - 1])
            {
                double value = fitted[points.RowOf(i)];
                (x[count], y[count++]) = (points.X[i], value);
                (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
            }
        }

        for (int attempt = 0; x.Length > UsualKnots; attempt++)
        {
            int limit = attempt + 1 < Tolerances.Length ? UsualKnots : int.MaxValue;
            if (Thin(x, y, Tolerances[attempt] * (high - low), limit) is { } knots)
            {
                return Curve.Through(Pick(x, knots), Pick(y, knots));
            }
        }

        return Curve.Through(x, y);
    }

    private static double[] Pick(ReadOnlySpan<double> values, List<int> positions)
    {
        double[] picked = new double[positions.Count];
        for (int k = 0; k < picked.Length; k++)
        {
            picked[k] = values[positions[k]];
        }

        return picked;
    }

    // Each piece runs on while its chord has a slope that passes within the tolerance of every point before its end.
    // Null if that takes more knots than the limit.
    private static List<int>? Thin(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double tolerance, int limit)
    {
        List<int> knots = [0];
        double least = double.NegativeInfinity, most = double.PositiveInfinity;
        for (int i = 1, start = 0; i < x.Length && knots.Count < limit; i++)
        {
            double rise = y[i] - y[start], run = x[i] - x[start];
            if (rise < least * run || rise > most * run)
            {
                knots.Add(start = i - 1);
                (rise, run) = (y[i] - y[start], x[i] - x[start]);
                (least, most) = (double.NegativeInfinity, double.PositiveInfinity);
            }

            least = double.MaxNative(least, (rise - tolerance) / run);
            most = double.MinNative(most, (rise + tolerance) / run);
        }

        return knots.Count < limit ? [.. knots, x.Length - 1] : null;
    }
}
