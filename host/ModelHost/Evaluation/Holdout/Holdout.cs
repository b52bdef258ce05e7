using ModelHost.Data;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>Turns one forecast of a held-out row into whatever its caller keeps of it.</summary>
internal delegate T Judge<out T>(PredictiveSample forecast, ForecastCell cell);

/// <summary>The forecasts of a fold, with counts of what befell its paths and of the origins left out.</summary>
internal sealed record FoldResult<T>(IReadOnlyList<T> Forecasts, Tally Paths, Tally Origins);

/// <summary>One of several models' forecasts over some folds, or why it has none.</summary>
internal sealed record HeldOut<T>(IReadOnlyList<(ForecastCell Cell, T Value)> Forecasts, string? Fault);

/// <summary>
/// Fits models without some rows, and forecasts those. Backtests, tuning and pools all go through it, and so none can
/// see the future. <c>Holdout.Residuals.cs</c> does the same on the modelling scale, for intervals and variances.
/// </summary>
internal sealed partial class Holdout(Trainer trainer)
{
    public const string Incomplete = "incomplete";
    public const string Explosion = "all its paths from some origin exploded";

    /// <summary>Whether to draw <see cref="MirroredPaths"/> in place of each model's own.</summary>
    public bool Mirrored { get; init; }

    /// <inheritdoc cref="ForecastRequest.MostPaths"/>
    public int? MostPaths { get; init; }

    private TimeSeries Series => trainer.Series;

    /// <summary>Fits a model to a fold, and forecasts from each of its origins.</summary>
    /// <exception cref="ModelException">The model cannot be fitted, or a plugin failed.</exception>
    public (Training Training, FoldResult<T> Result) Run<T>(ModelPlan plan, Fold fold, Judge<T> judge)
    {
        Trainer blind = fold.Hidden.Length == 0
            ? trainer
            : trainer with { Series = Series with { Data = Hide(Series.Data, fold.Hidden) }, Cache = null };
        Training training = (blind with { Horizon = fold.Horizon }).Train(plan, fold.Rows);
        return (training, Forecast(training, fold, judge));
    }

    /// <summary>Forecasts from each origin of a fold, by a fit that has been made.</summary>
    /// <exception cref="ModelException">A plugin failed.</exception>
    public FoldResult<T> Forecast<T>(Training training, Fold fold, Judge<T> judge)
    {
        Member Drawing(Member member) => Mirrored ? MirroredPaths.For(member)
            : MostPaths is null ? member
            : member with { MostPaths = MostPaths, Paths = null };
        MemberForecaster[] forecasters = fold.Origins.Length > 0
            ? [.. training.Members.Select(member => Drawing(member).On(Series, fold.Origins[^1]))]
            : [];
        var origins = new FoldResult<T>[fold.Origins.Length];
        trainer.Workers.For(origins.Length, i => origins[i] = From(fold.Origins[i], fold, forecasters, judge));

        var all = new FoldResult<T>([.. origins.SelectMany(origin => origin.Forecasts)], new Tally(), new Tally());
        foreach (FoldResult<T> origin in origins)
        {
            all.Paths.Add(origin.Paths);
            all.Origins.Add(origin.Origins);
        }

        return all;
    }

    /// <summary>How many steps can be forecast before some member meets a category that its fit did not see.</summary>
    public int StepsSeen(IEnumerable<MemberForecaster> forecasters, int origin, int horizon) => forecasters
        .SelectMany(forecaster => forecaster.Member.Factors)
        .Aggregate(horizon, (steps, factor) => factor.StepsSeen(Series.Data, origin, steps));

    /// <summary>
    /// Runs several models on the same folds. One that fails has a fault, and does not stop the rest.
    /// </summary>
    /// <param name="plans">The models.</param>
    /// <param name="folds">The folds.</param>
    /// <param name="judge">What to keep of each forecast.</param>
    /// <param name="aligned">See <see cref="HoldoutRequest.Aligned"/>.</param>
    public HeldOut<T>[] Compare<T>(
        IReadOnlyList<ModelPlan> plans, IReadOnlyList<Fold> folds, Judge<T> judge, bool aligned)
    {
        var trials = new HeldOut<T>[plans.Count];
        trainer.Workers.For(plans.Count, i => trials[i] = Try(plans[i], folds, judge, aligned));
        return aligned ? Align(trials) : trials;
    }

    private static HeldOut<T>[] Align<T>(HeldOut<T>[] trials)
    {
        HashSet<ForecastCell>? shared = null;
        foreach (HeldOut<T> trial in trials.Where(trial => trial.Fault is null))
        {
            IEnumerable<ForecastCell> cells = trial.Forecasts.Select(forecast => forecast.Cell);
            (shared ??= [.. cells]).IntersectWith(cells);
        }

        return Array.ConvertAll(trials, trial => trial.Fault is not null ? trial
            : shared!.Count == 0 ? new HeldOut<T>([], "it forecast no held-out row that all the others did")
            : trial with { Forecasts = [.. trial.Forecasts.Where(forecast => shared.Contains(forecast.Cell))] });
    }

    // The same rows, with the targets missing at some.
    private static Frame Hide(Frame data, int[] rows)
    {
        ReadOnlyMemory<double> Blanked(int column)
        {
            double[] values = data[column].ToArray();
            Array.ForEach(rows, row => values[row] = double.NaN);
            return values;
        }

        return new Frame(
            data.Names, data.TargetCount, [.. data.Names.Select((_, i) => i < data.TargetCount ? Blanked(i) : data[i])])
        {
            Start = data.Start,
            TimeLabel = data.TimeLabel,
        }.WithGap(data.Gap);
    }

    private static FoldResult<T> LeftOut<T>(string cause)
    {
        var result = new FoldResult<T>([], new Tally(), new Tally());
        result.Origins.Add(cause, 1);
        return result;
    }

    private HeldOut<T> Try<T>(ModelPlan plan, IReadOnlyList<Fold> folds, Judge<T> judge, bool aligned)
    {
        List<(ForecastCell, T)> forecasts = [];
        try
        {
            foreach (Fold fold in folds)
            {
                (_, FoldResult<(ForecastCell, T)> result) =
                    Run(plan, fold, (paths, cell) => (cell, judge(paths, cell)));

                // Leaving such an origin out for all would spare the model its worst error.
                if (aligned && result.Origins[Tally.Exploded] > 0)
                {
                    return new HeldOut<T>([], Explosion);
                }

                forecasts.AddRange(result.Forecasts);
            }
        }
        catch (ModelException fault)
        {
            return new HeldOut<T>([], fault.Message);
        }

        return new HeldOut<T>(forecasts, aligned && forecasts.Count == 0 ? "it could forecast no held-out row" : null);
    }

    private FoldResult<T> From<T>(int origin, Fold fold, MemberForecaster[] forecasters, Judge<T> judge)
    {
        // An interpolated value was made from later rows, so a forecast from it would see the future.
        if (Series.Interpolated.Contains(origin))
        {
            return LeftOut<T>(Incomplete);
        }

        int wanted = Math.Min(fold.Horizon, fold.End - 1 - origin), steps = StepsSeen(forecasters, origin, wanted);
        var leftOut = new Tally();
        leftOut.Add(Tally.Unseen, wanted - steps);
        if (steps == 0)
        {
            return new FoldResult<T>([], new Tally(), leftOut);
        }

        var alone = new Workers(1, trainer.Workers.Cancellation);
        PooledPaths paths;
        try
        {
            paths = new PooledPaths(forecasters, origin, steps, trainer.Seed, alone);
        }
        catch (Exception fault) when (fault is MissingValueException or ExplosionException)
        {
            return LeftOut<T>(fault is ExplosionException ? Tally.Exploded : Incomplete);
        }

        List<T> forecasts = [];
        for (int target = 0; target < Series.Data.TargetCount; target++)
        {
            for (int step = 1; step <= steps; step++)
            {
                int row = origin + step;
                bool isObserved = !double.IsNaN(Series.Data[target].Span[row]) && !Series.Interpolated.Contains(row);
                if (isObserved && fold.Scores(row))
                {
                    forecasts.Add(judge(paths.At(target, step), new ForecastCell(origin, target, step)));
                }
            }
        }

        return new FoldResult<T>(forecasts, paths.Events, leftOut);
    }
}
