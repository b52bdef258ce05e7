using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Numerics;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Fits a model to the rows of one fold of the backtest, and forecasts from each of its origins.</summary>
internal sealed class FoldJob(StudyPlan study, ModelPlan plan, Trainer trainer, JobResult result)
{
    public void Run(Fold fold)
    {
        TimeSeries series = trainer.Series;
        var scorer = new ForecastScorer(series, study.Scoring, study.BacktestFigures);
        (Training training, FoldResult<ScoredForecast> scored) =
            result.Time(Stage.Backtest, () => new Holdout(trainer).Run(plan, fold, scorer.Score));
        new TrainingRecord(study, plan, training, result).AddFold(series, fold);
        result.Add(scored);
        BacktestRow[] forecasts = [.. ForecastRows.Of(series, plan.Name, scored)];
        result.Parts.AddRows(study.Writes(Output.Backtest) ? forecasts : []);
        AddRunaways(series, forecasts);
    }

    // A score of the median hides them. The range takes in the outcomes, so growth that came true is no runaway.
    private void AddRunaways(TimeSeries series, BacktestRow[] forecasts)
    {
        for (int target = 0; target < series.Data.TargetCount; target++)
        {
            var limits = RunawayLimits.Of(series.Data[target].Span);
            BacktestRow? wildest = forecasts
                .Where(row => row.Variable == series.Data.Names[target] && limits.ArePassedBy(row.Mean, step: 1))
                .MaxBy(row => Math.Abs(row.Mean));
            if (wildest is not null)
            {
                result.Parts.AddRow(new DiagnosticRow
                {
                    Key = wildest.Key,
                    Check = DiagnosticRow.Runaway,
                    Verdict = DiagnosticRow.Found,
                    Value = wildest.Mean,
                    Detail = Phrase.Of($"from {wildest.Origin}, the mean at step {wildest.Step} is {wildest.Mean:G4}"),
                    Times = wildest.Time,
                });
                result.Messages.Add(new ModelMessage("in the backtest, its mean runs far beyond the data", target));
            }
        }
    }
}
