using MathNet.Numerics.Statistics;

namespace ModelHost.Transforms;

/// <summary>Finds how far a value must jump to be wild, and where a series starts after a long run of zeros.</summary>
internal sealed record CleanStep : TransformStep
{
    // Fewer rows do not show how far the series usually moves.
    private const int LeastRows = 12;

    // The usual jump is the largest but for a few: two, and one more for so many rows.
    private const int RowsPerException = 50;

    private const int LeastLeadingZeros = 8, LeastRowsAfterZeros = 4;

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        int zeros = LeadingZeros(values);
        return new Cleaning(Limit(values[zeros..].ToArray()), zeros > 0 ? start + zeros : null);
    }

    // The run must be far longer than any later one, or it is only a pause in demand.
    private static int LeadingZeros(ReadOnlySpan<double> values)
    {
        int zeros = values.IndexOfAnyExcept(0.0);
        if (zeros < LeastLeadingZeros || values.Length - zeros < LeastRowsAfterZeros)
        {
            return 0;
        }

        return values[zeros..].IndexOf(new double[zeros / 3]) < 0 ? zeros : 0;
    }

    private static double? Limit(double[] values)
    {
        double[] levels = Cleaning.Levels(values);
        double[] jumps = Cleaning.Jumps(values, levels);
        double[] moves = Array.FindAll(jumps, jump => jump > 0);
        int exceptions = 2 + moves.Length / RowsPerException;

        // A series that all but never moves is measured by its level. One that seldom does has no usual jump.
        double usual = moves.Length <= exceptions ? Math.Abs(values.Where(double.IsFinite).Median())
            : moves.Length < LeastRows ? 0
            : ArrayStatistics.OrderStatisticInplace(moves, moves.Length - exceptions);
        if (values.Length < LeastRows || !(usual > 0))
        {
            return null;
        }

        // A jump after which the series stays is a change of level, and nothing as small is wild.
        double limit = Cleaning.WildFactor * usual;
        for (int row = 0; row + Cleaning.Window / 2 + 1 < values.Length; row++)
        {
            if (jumps[row] > limit)
            {
                double after = values.Skip(row + 1).Take(Cleaning.Window).Where(double.IsFinite).Median();
                limit = Math.Abs(after - levels[row]) > jumps[row] / 2 ? 2 * jumps[row] : limit;
            }
        }

        return limit;
    }
}

/// <summary>Replaces each wild value by the median of the five before it, and blanks the rows before a time.</summary>
/// <param name="Limit">The distance from that median beyond which a value may be wild; null if none is.</param>
/// <param name="From">The time at which the series starts in earnest; null to keep every row.</param>
internal sealed record Cleaning(double? Limit, long? From) : Transform
{
    public const int Window = 5;

    /// <summary>How many times the usual jump a wild one is. For normal noise, that is about 15 deviations.</summary>
    public const double WildFactor = 6;

    internal override bool IsValid => Limit is null or > 0;

    /// <summary>For each row, the median of the values before it. The first few rows share that of them all.</summary>
    public static double[] Levels(ReadOnlySpan<double> values)
    {
        double[] levels = new double[values.Length];
        Span<double> window = stackalloc double[Window];
        for (int row = 0; row < values.Length; row++)
        {
            ReadOnlySpan<double> recent =
                values[Math.Max(0, row - Window)..Math.Min(values.Length, Math.Max(row, Window))];
            levels[row] = recent is [var a, var b, var c, var d, var e] ? MedianOfFive(a, b, c, d, e) : double.NaN;
            if (!double.IsNaN(levels[row]))
            {
                continue;
            }

            int count = 0;
            foreach (double value in recent)
            {
                window[count] = value;
                count += double.IsNaN(value) ? 0 : 1;
            }

            window[..count].Sort();
            levels[row] = count > Window / 2 ? window[count / 2] : double.NaN;
        }

        return levels;
    }

    /// <summary>How far each value lies from its level.</summary>
    public static double[] Jumps(double[] values, double[] levels)
    {
        double[] jumps = new double[values.Length];
        for (int row = 0; row < jumps.Length; row++)
        {
            jumps[row] = Math.Abs(values[row] - levels[row]);
        }

        return jumps;
    }

    public override double[] Apply(ReadOnlySpan<double> values, long start)
    {
        double[] result = values.ToArray();
        result.AsSpan(0, (int)Math.Clamp((From ?? start) - start, 0, result.Length)).Fill(double.NaN);
        if (Limit is not double limit)
        {
            return result;
        }

        double[] levels = Levels(result);
        double[] jumps = Jumps(result, levels);
        for (int row = 0; row < result.Length; row++)
        {
            // It must dwarf all but one of the latest jumps too. So growth is never wild, nor a third value in a row.
            if (jumps[row] > limit && jumps[Math.Max(0, row - Window)..row].Count(Rivals(jumps[row])) < 2)
            {
                result[row] = levels[row];
            }
        }

        return result;
    }

    public override void Invert(SamplePaths paths, int target, Frame past)
    {
    }

    public override double? Undo(double value) => value;

    // The least and the greatest of the first four cannot be the median. It is NaN if any value is.
    private static double MedianOfFive(double a, double b, double c, double d, double e)
    {
        double one = Math.Max(Math.Min(a, b), Math.Min(c, d)), other = Math.Min(Math.Max(a, b), Math.Max(c, d));
        return Math.Max(Math.Min(one, other), Math.Min(Math.Max(one, other), e));
    }

    private static Func<double, bool> Rivals(double jump) => other => WildFactor * other > jump;
}
