using ModelHost.Numerics;

namespace ModelHost.Smoothers.PSpline;

/// <summary>Places the knots, never so many that the basis has more functions than x has distinct values.</summary>
internal static class Knots
{
    // Quantiles from this many rows are within about 1% in rank, which is ample for placing knots.
    private const int SampleSize = 4096;

    // Values closer than this share of the range differ by rounding only, as differences of decimals do.
    private const double Resolution = 1e-11;

    /// <summary>The whole knot sequence, with Degree knots at or beyond each end of the range.</summary>
    public static (double[] Sequence, int Degree) Place(ReadOnlySpan<double> x, PSplineOptions options)
    {
        (double low, double high) = Vectors.Range(x);
        double[] distinct = Distinct(Sample(x, low, high));
        if (x.Length > SampleSize && distinct.Length < 2 * (options.Knots + options.Degree + 1))
        {
            distinct = Distinct(WithRareValues(distinct, x));
        }

        int degree = Math.Min(options.Degree, distinct.Length - 1);
        int pieces = 1 + Math.Min(options.Knots, distinct.Length - degree - 1);
        double[] sequence = new double[pieces + 1 + 2 * degree];
        for (int i = 0; i < sequence.Length; i++)
        {
            double share = (double)(i - degree) / pieces;
            sequence[i] = options.Penalty == SplinePenalty.Difference
                ? low * (1 - share) + high * share
                : share <= 0 ? low : share >= 1 ? high : Quantile(distinct, share);
        }

        return (sequence, degree);
    }

    private static double Quantile(double[] sorted, double share)
    {
        double position = share * (sorted.Length - 1);
        int below = (int)position;
        return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
    }

    // Rows are taken at multiples of the golden ratio, since an even stride could fall in step with a season.
    private static ReadOnlySpan<double> Sample(ReadOnlySpan<double> x, double low, double high)
    {
        if (x.Length <= SampleSize)
        {
            return x;
        }

        double[] sample = new double[SampleSize];
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = x[(int)Math.BigMul((ulong)i * 0x9E3779B97F4A7C15, (ulong)x.Length, out _)];
        }

        sample[0] = low;
        sample[1] = high;
        return sample;
    }

    // A sample from a column that is nearly always zero misses most of the values that need knots.
    private static double[] WithRareValues(double[] common, ReadOnlySpan<double> x)
    {
        HashSet<double> values = [.. common];
        for (int i = 0; i < x.Length && values.Count < SampleSize; i++)
        {
            values.Add(x[i]);
        }

        return [.. values];
    }

    private static double[] Distinct(ReadOnlySpan<double> values)
    {
        int[] order = SortOrder.Of(values);
        double resolution = Resolution * (values[order[^1]] - values[order[0]]);
        double[] distinct = new double[order.Length];
        int count = 0;
        foreach (int row in order)
        {
            if (count == 0 || values[row] - distinct[count - 1] > resolution)
            {
                distinct[count++] = values[row];
            }
        }

        return distinct.AsSpan(0, count).ToArray();
    }
}
