using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;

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
        if (study.Writes(Output.Backtest))
        {
            result.Parts.AddRows(ForecastRows.Of(series, plan.Name, scored));
        }
    }
}
