using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>How one forecast missed. Errors are the forecast less the actual value.</summary>
/// <param name="Target">Which target.</param>
/// <param name="Origin">The origin's row.</param>
/// <param name="Step">The step, from 1.</param>
/// <param name="OfMean">The error of the mean.</param>
/// <param name="OfMedian">The error of the median.</param>
/// <param name="Crps">The continuous ranked probability score.</param>
/// <param name="In80">Whether the 80% interval held the value; null if there was none.</param>
/// <param name="In95">Likewise for the 95% interval.</param>
internal readonly record struct ForecastError(
    int Target, int Origin, int Step, double OfMean, double OfMedian, double Crps, bool? In80, bool? In95)
{
    /// <summary>The target's value at the origin.</summary>
    public double Latest { get; init; }

    /// <summary>One bit for each of the study's further levels, set if that interval held the value.</summary>
    public uint Held { get; init; }

    /// <summary>The share of some forecasts that an interval held; null if they had none.</summary>
    public static double? Coverage(IEnumerable<ForecastError> errors, Func<ForecastError, bool?> held) =>
        errors.Average(error => held(error) is bool inside ? inside ? 1.0 : 0 : (double?)null);

    public bool? InLevel(int index) => In80 is null ? null : (Held >> index & 1) == 1;
}

internal readonly record struct ScoredForecast(
    double Actual, ForecastSummary Summary, IReadOnlyDictionary<string, double?> Figures, ForecastError Error);

/// <summary>
/// The forecasts of a fold, with counts of what befell its paths and of the origins that were left out.
/// </summary>
internal sealed record FoldResult(IReadOnlyList<ScoredForecast> Forecasts, Tally Paths, Tally Origins);

/// <summary>Forecasts from each origin of a fold, and scores what can be compared with an observation.</summary>
internal sealed class Backtest(TimeSeries series, int horizon, long seed)
{
    public const string Incomplete = "incomplete";

    public ForecastFigures Figures { get; init; } = ForecastFigures.None;

    public FoldResult Run(IReadOnlyList<Member> members, Fold fold, Workers workers)
    {
        MemberForecaster[] forecasters =
            [.. members.Select(member => member.On(series, fold.FirstOrigin + fold.OriginCount - 1))];
        var origins = new FoldResult[fold.OriginCount];
        workers.For(fold.OriginCount, index =>
            origins[index] = From(fold.FirstOrigin + index, forecasters, workers.Cancellation));

        var all = new FoldResult([.. origins.SelectMany(origin => origin.Forecasts)], new Tally(), new Tally());
        foreach (FoldResult origin in origins)
        {
            all.Paths.Add(origin.Paths);
            all.Origins.Add(origin.Origins);
        }

        return all;
    }

    private FoldResult From(int origin, MemberForecaster[] forecasters, CancellationToken cancellation)
    {
        // An interpolated value was made from later rows, so a forecast from it would see the future.
        if (series.Interpolated.Contains(origin))
        {
            return LeftOut(Incomplete);
        }

        int steps = Math.Min(horizon, series.Observed - 1 - origin);
        PooledPaths paths;
        try
        {
            paths = new PooledPaths(forecasters, origin, steps, seed, new Workers(1, cancellation));
        }
        catch (Exception fault) when (fault is MissingValueException or ExplosionException)
        {
            return LeftOut(fault is ExplosionException ? Tally.Exploded : Incomplete);
        }

        List<ScoredForecast> forecasts = [];
        for (int target = 0; target < series.Data.TargetCount; target++)
        {
            for (int step = 1; step <= steps; step++)
            {
                double actual = series.Data[target].Span[origin + step];
                if (!double.IsNaN(actual) && !series.Interpolated.Contains(origin + step))
                {
                    forecasts.Add(Score(paths.At(target, step), actual, target, origin, step));
                }
            }
        }

        return new FoldResult(forecasts, paths.Events, new Tally());
    }

    private ScoredForecast Score(PredictiveSample predictive, double actual, int target, int origin, int step)
    {
        ForecastSummary summary = predictive.Summarize();
        bool? Holds(Interval? interval) => interval is var (low, high) ? low <= actual && actual <= high : null;
        uint held = 0;
        for (int index = 0; index < Figures.Levels.Count; index++)
        {
            held |= Holds(predictive.Central(Figures.Levels[index])) == true ? 1u << index : 0;
        }

        var error = new ForecastError(
            target,
            origin,
            step,
            summary.Mean - actual,
            summary.Median - actual,
            predictive.Crps(actual),
            Holds(summary.Interval80),
            Holds(summary.Interval95))
        {
            Latest = series.Data[target].Span[origin],
            Held = held,
        };
        return new ScoredForecast(actual, summary, predictive.Figures(Figures), error);
    }

    private static FoldResult LeftOut(string cause)
    {
        var result = new FoldResult([], new Tally(), new Tally());
        result.Origins.Add(cause, 1);
        return result;
    }
}
