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
        var scorer = ForecastScorer.For(study, series);
        (Training training, FoldResult<ScoredForecast> scored) =
            result.Time(Stage.Backtest, () => new Holdout(trainer).Run(plan, fold, scorer.Score));
        new TrainingRecord(study, plan, training, result).AddFold(series, fold);
        result.Errors.AddRange(scored.Forecasts.Select(forecast => forecast.Error));
        result.Paths.Add(scored.Paths);
        result.Origins.Add(scored.Origins);
        if (study.Writes(Output.Backtest))
        {
            result.Parts.AddRows(ForecastRows.Of(series, plan.Name, scored));
        }
    }
}
