namespace ModelHost;

/// <summary>A predictive distribution in brief, on the original scale.</summary>
/// <param name="Mean">The mean of the paths.</param>
/// <param name="Median">Their median.</param>
/// <param name="Interval80">Their central 80%; null for a single path.</param>
/// <param name="Interval95">Their central 95%; null for a single path.</param>
public readonly record struct ForecastSummary(double Mean, double Median, Interval? Interval80, Interval? Interval95);

/// <summary>The forecast of one target at one step.</summary>
/// <param name="Variable">The target.</param>
/// <param name="Step">The step, from 1.</param>
/// <param name="Time">The time that is forecast.</param>
/// <param name="Summary">The forecast.</param>
public sealed record Forecast(string Variable, int Step, string Time, ForecastSummary Summary);
