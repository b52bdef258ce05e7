using ModelHost.Numerics;

namespace ModelHost.Smoothers.PSpline;

/// <summary>Places the knots, never so many that the basis has more functions than x has distinct values.</summary>
internal static class Knots
{
    // Quantiles from this many rows are within about 1% in rank, which is ample for placing knots.
    private const int SampleSize = 4096;

    // Values closer than this share of the range differ by rounding only, as differences of decimals do.
    private const double Resolution = 1e-11;

    // Li and Genton put this many at quantiles.
    private const int KnotsAtQuantiles = 10;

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
        double[] ranks = StretchedRanks(distinct, pieces - 1);
        double[] sequence = new double[pieces + 1 + 2 * degree];
        for (int i = 0; i < sequence.Length; i++)
        {
            double share = (double)(i - degree) / pieces;
            sequence[i] = options.Penalty == SplinePenalty.Difference
                ? low * (1 - share) + high * share
                : share <= 0 ? low : share >= 1 ? high : Quantile(distinct, ranks, share);
        }

        return (sequence, degree);
    }

    // More knots at quantiles would all go where the data are dense, and leave a skewed tail to one cubic. So each gap
    // between neighbours counts by a power of its length: 0 gives quantiles, and 1 would give even knots.
    private static double[] StretchedRanks(double[] sorted, int knots)
    {
        double power = knots > KnotsAtQuantiles ? 2.0 / 3 * (1 - (double)KnotsAtQuantiles / knots) : 0;
        double[] ranks = new double[sorted.Length];
        for (int i = 1; i < ranks.Length; i++)
        {
            ranks[i] = ranks[i - 1] + (power == 0 ? 1 : Math.Pow(sorted[i] - sorted[i - 1], power));
        }

        return ranks;
    }

    private static double Quantile(double[] sorted, double[] ranks, double share)
    {
        double rank = share * ranks[^1];
        int found = Array.BinarySearch(ranks, rank), below = found >= 0 ? found : ~found - 1;
        return sorted[below]
            + (rank - ranks[below]) / (ranks[below + 1] - ranks[below]) * (sorted[below + 1] - sorted[below]);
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
