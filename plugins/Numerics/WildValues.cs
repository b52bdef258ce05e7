using MathNet.Numerics.Statistics;

namespace ModelHost.Numerics;

/// <summary>
/// Finds values that lie far from the median of the five before them, and a long run of zeros before a series starts.
/// </summary>
internal static class WildValues
{
    private const int Window = 5;

    // How many times the usual jump a wild one is. For normal noise, that is about 15 deviations.
    private const double WildFactor = 6;

    // Fewer rows do not show how far the series usually moves.
    private const int LeastRows = 12;

    // The usual jump is the largest but for a few: two, and one more for so many rows.
    private const int RowsPerException = 50;

    private const int LeastLeadingZeros = 8, LeastRowsAfterZeros = 4;

    /// <summary>The series with its wild values replaced, and with NaN for any leading zeros.</summary>
    internal static double[] Clean(ReadOnlySpan<double> values)
    {
        int zeros = LeadingZeros(values);
        return Clean(values, zeros, Limit(values[zeros..].ToArray()));
    }

    /// <summary>Blanks the first rows, and replaces each wild value by the median of the five before it.</summary>
    /// <param name="values">The series.</param>
    /// <param name="blanked">How many rows to make NaN.</param>
    /// <param name="limit">The distance from that median beyond which a value may be wild; null if none is.</param>
    internal static double[] Clean(ReadOnlySpan<double> values, int blanked, double? limit)
    {
        double[] result = values.ToArray();
        result.AsSpan(0, blanked).Fill(double.NaN);
        if (limit is null)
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

    /// <summary>The zeros before the series starts. A run not far longer than any later one is only a pause.</summary>
    internal static int LeadingZeros(ReadOnlySpan<double> values)
    {
        int zeros = values.IndexOfAnyExcept(0.0);
        if (zeros < LeastLeadingZeros || values.Length - zeros < LeastRowsAfterZeros)
        {
            return 0;
        }

        return values[zeros..].IndexOf(new double[zeros / 3]) < 0 ? zeros : 0;
    }

    /// <summary>How far a value must jump to be wild; null if the series does not show that.</summary>
    internal static double? Limit(double[] values)
    {
        double[] levels = Levels(values);
        double[] jumps = Jumps(values, levels);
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

        // A change of level is real, and so is a peak that its neighbours lead up to. Nothing as small is wild.
        double limit = WildFactor * usual;
        for (int row = 0; row < values.Length; row++)
        {
            if (jumps[row] > limit && (Stays(values, row, levels[row]) || IsSupported(values, row, levels[row], limit)))
            {
                limit = 2 * jumps[row];
            }
        }

        return limit;
    }

    private static bool Stays(double[] values, int row, double level) =>
        row + Window / 2 + 1 < values.Length
        && Math.Abs(values.Skip(row + 1).Take(Window).Where(double.IsFinite).Median() - level)
            > Math.Abs(values[row] - level) / 2;

    // Both neighbours go a fair part of the way. The last row has only one, which must not be wild itself.
    private static bool IsSupported(double[] values, int row, double level, double limit)
    {
        bool LeadsUp(int neighbour) => WildFactor * (values[neighbour] - level) / (values[row] - level) > 1;
        return row > 0 && LeadsUp(row - 1)
            && (row + 1 < values.Length ? LeadsUp(row + 1) : Math.Abs(values[row - 1] - level) <= limit);
    }

    // For each row, the median of the values before it. The first few rows share that of them all.
    private static double[] Levels(ReadOnlySpan<double> values)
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

    // How far each value lies from its level.
    private static double[] Jumps(double[] values, double[] levels)
    {
        double[] jumps = new double[values.Length];
        for (int row = 0; row < jumps.Length; row++)
        {
            jumps[row] = Math.Abs(values[row] - levels[row]);
        }

        return jumps;
    }

    // The least and the greatest of the first four cannot be the median. It is NaN if any value is.
    private static double MedianOfFive(double a, double b, double c, double d, double e)
    {
        double one = Math.Max(Math.Min(a, b), Math.Min(c, d)), other = Math.Min(Math.Max(a, b), Math.Max(c, d));
        return Math.Max(Math.Min(one, other), Math.Min(Math.Max(one, other), e));
    }

    private static Func<double, bool> Rivals(double jump) => other => WildFactor * other > jump;
}
