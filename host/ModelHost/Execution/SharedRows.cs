using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;

namespace ModelHost.Execution;

/// <summary>
/// Prepares a fit for a ranking by BIC. A model with short lags has also fitted early rows that its rivals cannot, and
/// those pull its estimates away from the rows on which it will be scored. So it is fitted again without them.
/// </summary>
internal sealed class SharedRows(StudyPlan study, TimeSeries series, Trainer trainer)
{
    // A smaller share of the rows cannot move the estimates by enough to matter.
    private const double LeastShare = 0.005;

    /// <param name="plan">The model.</param>
    /// <param name="whole">Its fit to all rows.</param>
    /// <param name="summaries">The figures of that fit, one for each target.</param>
    public IEnumerable<RowDeviances> Of(FitPlan plan, Training whole, IReadOnlyList<FitSummary> summaries)
    {
        // The candidate that a tuned model chose is none of the study's own models.
        int memory = study.Models.OfType<FitPlan>()
            .Append(plan)
            .Where(rival => rival.Transforms.SequenceEqual(plan.Transforms))
            .Max(rival => rival.Needs.Memory);
        Sample sample = whole.Fit!.Residuals.Sample;
        long early = series.Data.Start + memory - sample.TimeOf(0);
        Training scored = early > LeastShare * sample.Count ? trainer.Retrain(plan, whole, (int)early) ?? whole : whole;

        // The second fit may have chosen other terms.
        double[]? before = trainer.StatedDegrees(plan, whole), after = trainer.StatedDegrees(plan, scored);
        return summaries.Select((summary, target) => RowDeviances.Of(
            scored.Fit!.Residuals,
            target,
            scored.Scales.ElementAtOrDefault(target).Span,
            summary.DegreesOfFreedom + (after?[target] - before?[target] ?? 0)));
    }
}
