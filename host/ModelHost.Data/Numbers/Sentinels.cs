using System.Text;

namespace ModelHost.Data;

/// <summary>Finds numbers, such as -999, that stand for a missing value.</summary>
internal static class Sentinels
{
    // Runs of nines, and the fill values of netCDF and of climate models.
    private static ReadOnlySpan<double> Customary =>
    [
        9.99, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999,
        9999999, 1e20, 1e30, 9.96921e36,
    ];

    /// <summary>Replaces the column's sentinels by NaN: those that the options list, or else those guessed.</summary>
    public static void Remove(double[] values, string column, ReadContext context)
    {
        foreach (string marker in context.Options.Missing)
        {
            if (NumberText.TryParse(Encoding.UTF8.GetBytes(marker), out double sentinel))
            {
                values.AsSpan().Replace(sentinel, double.NaN);
            }
        }

        if (context.Options.Missing.Count == 0)
        {
            RemoveGuessed(values, column, context);
        }
    }

    private static void RemoveGuessed(double[] values, string column, ReadContext context)
    {
        (double low, double high) = Range(values, double.NegativeInfinity, double.PositiveInfinity);
        if (!IsCandidate(low) && !IsCandidate(high))
        {
            return;
        }

        // A sentinel at the other end would widen the range that this one is judged against.
        double above = low < 0 && IsCandidate(low) ? low : double.NegativeInfinity;
        double below = high > 0 && IsCandidate(high) ? high : double.PositiveInfinity;
        (double restLow, double restHigh) = Range(values, above, below);
        double spread = restHigh - restLow;
        bool lowStandsOut = low switch
        {
            -1 => restLow >= 0 && spread > 10 && Count(values, -1, -1) > 4 + (3 * Count(values, 0, 1)),
            > -99 => restLow - low > spread && Count(values, low, low) > 1,
            _ => restLow >= 0 || restLow - low > spread / 2,
        };

        // Large positive values are ordinary in skewed data, so they need a wider margin.
        bool lowIsSentinel = low == above && spread >= 0 && lowStandsOut;
        bool highIsSentinel = high == below && spread > 0 && high - restHigh > 3 * spread;
        if (lowIsSentinel || highIsSentinel)
        {
            double sentinel = lowIsSentinel ? low : high;
            context.GuessedSentinels.Add(sentinel);
            context.Remarks.Warn(
                Phrase.Of($"{sentinel} in column {Phrase.Quote(column)} was read as missing, in ")
                + $"{Phrase.Count(Count(values, sentinel, sentinel), "row")}. If it is real, set `missing: NA`.");
            values.AsSpan().Replace(sentinel, double.NaN);
            RemoveGuessed(values, column, context);
        }
        else if (low <= -99 && IsCandidate(low))
        {
            context.Remarks.Warn(
                Phrase.Of($"{low} in column {Phrase.Quote(column)} was read as a real value. ")
                + Phrase.Of($"If it marks a missing one, set `missing: {low}`."));
        }
    }

    private static bool IsCandidate(double value) =>
        value == -1 || ((value < 0 || value > 99) && Customary.Contains(Math.Abs(value)));

    // The least and greatest of the values strictly between two bounds.
    private static (double Low, double High) Range(double[] values, double above, double below)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (value > above && value < below)
            {
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
        }

        return (low, high);
    }

    private static int Count(double[] values, double least, double most) =>
        values.Count(value => value >= least && value <= most);
}
