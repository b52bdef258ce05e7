using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>Recognises a forecast that runs away from the data, as that of a fit to a late outlier can.</summary>
internal static class RunawayCheck
{
    /// <summary>Says where the first of some forecasts runs away, or gives null if none does.</summary>
    /// <param name="data">The rows that were fitted, on the original scale.</param>
    /// <param name="meanAt">The forecast of a target at a step.</param>
    /// <param name="horizon">The steps to examine.</param>
    public static string? Describe(Frame data, Func<int, int, double> meanAt, int horizon)
    {
        for (int target = 0; target < data.TargetCount; target++)
        {
            var limits = RunawayLimits.Of(data[target].Span);
            for (int step = 1; step <= horizon; step++)
            {
                if (meanAt(target, step) is double mean && limits.ArePassedBy(mean, step))
                {
                    return FormattableString.Invariant(
                        $"its forecast of {data.Names[target]} runs away to {mean:G4} by step {step}, ")
                        + FormattableString.Invariant($"from data between {limits.Low:G4} and {limits.High:G4}");
                }
            }
        }

        return null;
    }
}
