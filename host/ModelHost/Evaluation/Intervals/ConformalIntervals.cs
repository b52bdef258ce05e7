using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Evaluation;

/// <summary>
/// <c>intervals: conformal</c>, for a model or a pool. Fits to earlier rows forecast the later half of the fitted rows.
/// Each error is divided by the spread of the whole fit's paths from the same origin (Lei et al. 2018), so that the
/// intervals still follow a transform, a regime or a variance.
/// </summary>
/// <param name="trainer">What made the fit.</param>
/// <param name="plan">The model or pool.</param>
/// <param name="rows">The rows that were fitted.</param>
internal sealed class ConformalIntervals(Trainer trainer, ModelPlan plan, Range rows)
{
    // These bound the cost. With 300 independent errors a 95% interval's coverage is known to 1.3 points.
    private const int Refits = 4, MostOrigins = 300, Paths = 200;

    // The fewest errors of which the largest ends a 95% interval.
    private const int LeastErrors = 19;

    // A spread counts as at least this share of the mean one, since paths may have none on one side.
    private const double LeastSpread = 0.1;

    private readonly Holdout holdout = new(trainer with { ForIntervals = false }) { MostPaths = Paths };
    private string? fault;

    /// <summary>The fit with its calibration.</summary>
    /// <exception cref="ModelException">Some target has no held-out error.</exception>
    public Training Add(Training training)
    {
        (int first, int length) = rows.GetOffsetAndLength(trainer.Series.Observed);
        int held = length / 2, count = Math.Min(held, MostOrigins), end = first + length;
        int[] origins = [.. Enumerable.Range(0, count).Select(i => end - held - 1 + (int)((long)i * held / count))];
        Fold FoldOf(int[] some) => new(first..(some[0] + 1), some, trainer.Horizon, end);

        Dictionary<ForecastCell, PathSpread> spreads = count == 0 ? [] : holdout
            .Forecast(training, FoldOf(origins), (paths, cell) => (cell, PathSpread.Of(paths.Prediction)))
            .Forecasts.ToDictionary();
        HeldError[] errors =
        [
            .. from some in origins.Chunk(Math.Max(1, (count + Refits - 1) / Refits))
               from one in ErrorsOf(FoldOf(some))
               where spreads.ContainsKey(one.Cell)
               select new HeldError(one.Cell, Math.Abs(one.Error), spreads[one.Cell].On(one.Error)),
        ];
        Frame data = trainer.Series.Data.Slice(first, length);
        var calibration = new Calibration(
            plan.Name, [.. Enumerable.Range(0, data.TargetCount).Select(target => Calibrate(data, target, errors))]);

        int fewest = calibration.Targets.Min(target => target.Steps[0].Sizes.Count);
        string[] scarcity = fewest >= LeastErrors ? [] :
            [$"its conformal intervals rest on fewer than {LeastErrors} held-out errors, so a 95% one is extrapolated"];
        return training with
        {
            Members = [.. training.Members.Select(member => member with { Calibration = calibration })],
            Messages = [.. training.Messages, .. scarcity],
            Candidates = [.. training.Candidates, new(ChoiceRow.Intervals, "held out", true) { Score = fewest }],
        };
    }

    // The earliest rows may be too few for the model.
    private IReadOnlyList<(ForecastCell Cell, double Error)> ErrorsOf(Fold fold)
    {
        (ForecastCell, double) Error(PredictiveSample paths, ForecastCell cell) =>
            (cell, trainer.Series.Data[cell.Target].Span[cell.Origin + cell.Step] - paths.Prediction.Median);
        try
        {
            return holdout.Run(plan, fold, Error).Result.Forecasts;
        }
        catch (ModelException failure)
        {
            fault = failure.Message;
            return [];
        }
    }

    private TargetCalibration Calibrate(Frame data, int target, HeldError[] all)
    {
        ILookup<int, HeldError> byStep = all.Where(one => one.Cell.Target == target).ToLookup(one => one.Cell.Step);
        if (!byStep.Contains(1))
        {
            throw new ModelException(
                $"`intervals: conformal` could forecast none of the later rows of {data.Names[target]} from the earlier"
                + $" ones{(fault is null ? "" : $" ({fault})")}. `intervals: adjusted` needs fewer rows");
        }

        List<StepErrors> steps = [];
        for (int step = 1; step <= trainer.Horizon; step++)
        {
            double least = !byStep.Contains(step) ? steps[^1].LeastSpread
                : byStep[step].Average(one => one.Spread) is > 0 and double mean ? LeastSpread * mean
                : 1;
            double[] sizes = [.. byStep[step].Select(one => one.Size / Math.Max(one.Spread, least))];

            // A step with too few errors borrows those of the steps before it.
            IEnumerable<double> borrowed = step > 1 && sizes.Length < LeastErrors ? steps[^1].Sizes : [];
            steps.Add(new StepErrors(least, [.. sizes.Concat(borrowed).Order()]));
        }

        return TargetCalibration.Within(data[target].Span) with { Steps = steps };
    }

    private sealed record HeldError(ForecastCell Cell, double Size, double Spread);
}
