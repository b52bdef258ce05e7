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
        int horizon = Math.Max(1, Math.Min(trainer.Horizon, rehearsal.Held));
        Fold fold = rehearsal.Held == 0 ? new(rows, [], horizon, first + length) : Folds.Of(
            Split.At(rehearsal.First, length - rehearsal.Held, length), first, horizon, rehearsal.Spacing(horizon));
        ILookup<int, RehearsedError> errors = Errors(training, fold).ToLookup(error => error.Cell.Target);

        Frame data = trainer.Series.Data.Slice(first, length);
        TargetCalibration Calibrate(int target)
        {
            // A wild value says nothing of the usual spread.
            double[] cleaned = WildValues.Clean(data[target].Span[rehearsal.First..]);
            bool IsUsual(RehearsedError error) =>
                error.Actual == cleaned[error.Cell.Origin + error.Cell.Step - first - rehearsal.First];
            return TargetCalibration.Within(data[target].Span) with
            {
                Scale = new HeldOutScale(RatioOf(errors[target].Where(IsUsual)), rehearsal.Held),
            };
        }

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

    private IEnumerable<RehearsedError> Errors(Training whole, Fold fold)
    {
        Member[] earlier = fold.Origins.Length == 0 ? [] : [.. whole.Members.SelectMany(one => Earlier(one, fold))];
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
                held.Cell, actual, Math.Abs(actual - held.Paths.Median), own.Paths.Below + own.Paths.Above);
    }

    // The member as it would be without the held-out rows, unless the others are too few for it.
    private IEnumerable<Member> Earlier(Member member, Fold fold)
    {
        ModelPlan own = plan is PoolPlan pool ? pool.Fits.First(fit => fit.Name == member.Name) : plan;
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

    private sealed record RehearsedError(ForecastCell Cell, double Actual, double Size, double Spread);
}
