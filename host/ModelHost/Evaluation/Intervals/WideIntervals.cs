using ModelHost.Numerics;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Evaluation;

/// <summary>
/// <c>intervals: wide</c>, for a model or a pool. Fits without the last quarter of the rows forecast that quarter, and
/// the size of their errors is set against the spread of the whole fit's paths from the same origins.
/// </summary>
/// <param name="trainer">What made the fit.</param>
/// <param name="plan">The model or pool.</param>
/// <param name="rows">The rows that were fitted.</param>
internal sealed class WideIntervals(Trainer trainer, ModelPlan plan, Range rows)
{
    // The spread is averaged over many forecasts, so each needs few paths.
    private const int Paths = 50;

    private readonly Trainer plain = trainer with { ForIntervals = false };

    /// <summary>The fit with its calibration, which takes the place of any that a member has.</summary>
    public Training Add(Training training)
    {
        (int first, int length) = rows.GetOffsetAndLength(trainer.Series.Observed);
        var rehearsal = RehearsalRows.Of(length);
        Frame data = trainer.Series.Data.Slice(first, length);
        Func<int, int, bool> isScored = rehearsal.ScoredIn(data);
        ILookup<int, RehearsedError> errors = Errors(training, rehearsal, first)
            .Where(error => isScored(error.Cell.Target, error.Cell.Origin + error.Cell.Step - first))
            .ToLookup(error => error.Cell.Target);
        TargetCalibration Calibrate(int target) => TargetCalibration.Within(data[target].Span) with
        {
            Scale = new HeldOutScale(RatioOf(errors[target]), rehearsal.Held),
        };

        var calibration = new Calibration(plan.Name, [.. Enumerable.Range(0, data.TargetCount).Select(Calibrate)]);
        IEnumerable<Candidate> choices = calibration.Targets.Select((own, target) =>
            new Candidate(ChoiceRow.Intervals, "rehearsed", Chosen: own.Scale?.Ratio is not null)
            {
                Variable = data.Names[target],
                Score = own.Scale?.Ratio,
            });
        return training with
        {
            Members = [.. training.Members.Select(member => member with { Calibration = calibration })],
            Messages = calibration.Targets.Any(own => own.Scale?.Ratio is not null)
                ? training.Messages
                : [.. training.Messages, "its `wide` intervals could not be rehearsed, and are only adjusted"],
            Candidates = [.. training.Candidates, .. choices],
        };
    }

    // Each step has a scale of its own, and counts by its number of errors.
    private static double? RatioOf(IEnumerable<RehearsedError> errors) => errors
        .GroupBy(error => error.Cell.Step)
        .Select(step => (Count: step.Count(), Size: step.Sum(one => one.Size), Spread: step.Sum(one => one.Spread)))
        .Where(step => step.Spread > 0)
        .SelectMany(step => Enumerable.Repeat((double?)(step.Size / step.Spread), step.Count))
        .Average();

    private IEnumerable<RehearsedError> Errors(Training whole, RehearsalRows rehearsal, int first)
    {
        if (rehearsal.Held == 0)
        {
            return [];
        }

        int horizon = Math.Clamp(trainer.Horizon, 1, rehearsal.Held);
        Fold fold = Folds.Of(rehearsal.Split, first, horizon, rehearsal.Spacing(horizon));
        Member[] earlier = [.. whole.Members.SelectMany(one => Earlier(one, fold))];
        if (earlier.Length == 0)
        {
            return [];
        }

        IReadOnlyList<(ForecastCell Cell, PathSpread Paths)> Forecast(Holdout holdout, IEnumerable<Member> members) =>
            holdout.Forecast(
                whole with { Members = [.. members.Select(member => member with { Calibration = null })] },
                fold,
                (paths, cell) => (cell, PathSpread.Of(paths.Prediction))).Forecasts;

        return
            from held in Forecast(new Holdout(plain) { Mirrored = true }, earlier)
            join own in Forecast(new Holdout(plain) { MostPaths = Paths }, whole.Members) on held.Cell equals own.Cell
            let actual = trainer.Series.Data[held.Cell.Target].Span[held.Cell.Origin + held.Cell.Step]
            select new RehearsedError(
                held.Cell, Math.Abs(actual - held.Paths.Median), own.Paths.Below + own.Paths.Above);
    }

    // The member as it would be without the held-out rows, unless the others are too few for it.
    private IEnumerable<Member> Earlier(Member member, Fold fold)
    {
        FitPlan own = plan.Fits.First(fit => fit.Name == member.Name);
        try
        {
            Training training = (plain with { Horizon = fold.Horizon }).Train(own, fold.Rows);
            return [training.Members[0] with { Weight = member.Weight }];
        }
        catch (ModelException)
        {
            return [];
        }
    }

    private sealed record RehearsedError(ForecastCell Cell, double Size, double Spread);
}
