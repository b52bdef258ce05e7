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
            (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (double value in data[target].Span)
            {
                (low, high) = (double.MinNumber(low, value), double.MaxNumber(high, value));
            }

            double reach = Far * (high - low) + 1e-9 * Math.Abs(high);
            for (int step = 1; step <= Math.Min(horizon, Steps); step++)
            {
                if (meanAt(target, step) is double mean && (mean < low - reach || mean > high + reach))
                {
                    return FormattableString.Invariant(
                        $"its forecast of {data.Names[target]} runs away to {mean:G4} by step {step}, ")
                        + FormattableString.Invariant($"from data between {low:G4} and {high:G4}");
                }
            }
        }

        return null;
    }
}
