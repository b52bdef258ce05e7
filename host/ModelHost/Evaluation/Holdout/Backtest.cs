using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// The forecasts of a fold, with counts of what befell its paths and of the origins that were left out.
/// </summary>
internal sealed record FoldResult(IReadOnlyList<ScoredForecast> Forecasts, Tally Paths, Tally Origins);

/// <summary>Forecasts from each origin of a fold, and scores what can be compared with an observation.</summary>
internal sealed class Backtest(TimeSeries series, int horizon, long seed)
{
    public const string Incomplete = "incomplete";

    public ForecastScorer Scorer { get; init; } = new(series);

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
                    forecasts.Add(Scorer.Score(paths.At(target, step), new ForecastCell(origin, target, step)));
                }
            }
        }

        return new FoldResult(forecasts, paths.Events, new Tally());
    }

    private static FoldResult LeftOut(string cause)
    {
        var result = new FoldResult([], new Tally(), new Tally());
        result.Origins.Add(cause, 1);
        return result;
    }
}
