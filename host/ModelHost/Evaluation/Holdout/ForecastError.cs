using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>What one forecast of a backtest is of.</summary>
/// <param name="Origin">The origin's row.</param>
/// <param name="Target">Which target.</param>
/// <param name="Step">The step, from 1.</param>
internal readonly record struct ForecastCell(int Origin, int Target, int Step);

/// <summary>How one forecast missed. Errors are the forecast less the actual value.</summary>
/// <param name="Target">Which target.</param>
/// <param name="Origin">The origin's row.</param>
/// <param name="Step">The step, from 1.</param>
/// <param name="OfMean">The error of the mean.</param>
/// <param name="OfMedian">The error of the median.</param>
/// <param name="Crps">The continuous ranked probability score; null if there were no paths.</param>
/// <param name="In80">Whether the 80% interval held the value; null if there was none.</param>
/// <param name="In95">Likewise for the 95% interval.</param>
internal readonly record struct ForecastError(
    int Target, int Origin, int Step, double OfMean, double OfMedian, double? Crps, bool? In80, bool? In95)
{
    /// <summary>The target's value at the origin.</summary>
    public double Latest { get; init; }

    /// <summary>One bit for each of the study's further levels, set if the forecast had that interval.</summary>
    public uint Given { get; init; }

    /// <summary>Likewise, set if that interval held the value.</summary>
    public uint Held { get; init; }

    /// <summary>Sets a forecast, with its intervals at the further levels, against what was observed.</summary>
    public static ForecastError Of(
        TimeSeries series, ForecastCell cell, ForecastSummary summary, ReadOnlySpan<Interval?> further, double? crps)
    {
        (int origin, int target, int step) = cell;
        double actual = series.Data[target].Span[origin + step];
        bool? Holds(Interval? interval) => interval is var (low, high) ? low <= actual && actual <= high : null;
        uint given = 0, held = 0;
        for (int index = 0; index < further.Length; index++)
        {
            given |= further[index] is null ? 0 : 1u << index;
            held |= Holds(further[index]) == true ? 1u << index : 0;
        }

        return new ForecastError(
            target,
            origin,
            step,
            summary.Mean - actual,
            summary.Median - actual,
            crps,
            Holds(summary.Interval80),
            Holds(summary.Interval95))
        {
            Latest = series.Data[target].Span[origin],
            Given = given,
            Held = held,
        };
    }

    /// <summary>The share of some forecasts that an interval held; null if they had none.</summary>
    public static double? Coverage(IEnumerable<ForecastError> errors, Func<ForecastError, bool?> held) =>
        errors.Average(error => held(error) is bool inside ? inside ? 1.0 : 0 : (double?)null);

    public bool? InLevel(int index) => (Given >> index & 1) == 0 ? null : (Held >> index & 1) == 1;
}
