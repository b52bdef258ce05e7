namespace ModelHost.Evaluation;

/// <summary>Recognises a forecast that runs away from the data, as that of a fit to a late outlier can.</summary>
internal static class RunawayCheck
{
    // In ranges of the data. No trend or cycle that a short series can show comes near it in a few steps.
    private const double Far = 5;

    /// <summary>The steps that are examined: further out, steady growth goes as far.</summary>
    public const int Steps = 6;

    /// <summary>Says where the first of some forecasts runs away, or gives null if none does.</summary>
    /// <param name="data">The rows that were fitted, on the original scale.</param>
    /// <param name="meanAt">The forecast of a target at a step.</param>
    /// <param name="horizon">The steps that there are.</param>
    public static string? Describe(Frame data, Func<int, int, double> meanAt, int horizon)
    {
        for (int target = 0; target < data.TargetCount; target++)
        {
            Interval range = RangeOf(data[target].Span);
            (double low, double high) = (range.From, range.To);
            for (int step = 1; step <= Math.Min(horizon, Steps); step++)
            {
                if (meanAt(target, step) is double mean && IsFar(mean, range))
                {
                    return FormattableString.Invariant(
                        $"its forecast of {data.Names[target]} runs away to {mean:G4} by step {step}, ")
                        + FormattableString.Invariant($"from data between {low:G4} and {high:G4}");
                }
            }
        }

        return null;
    }

    public static Interval RangeOf(ReadOnlySpan<double> values)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            (low, high) = (double.MinNumber(low, value), double.MaxNumber(high, value));
        }

        return new Interval(low, high);
    }

    public static bool IsFar(double mean, Interval range)
    {
        double reach = Far * (range.To - range.From) + 1e-9 * Math.Abs(range.To);
        return mean < range.From - reach || mean > range.To + reach;
    }
}
