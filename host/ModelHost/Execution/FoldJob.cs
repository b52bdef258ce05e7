using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;

namespace ModelHost.Execution;

/// <summary>Fits a model to the rows of one fold of the backtest, and forecasts from each of its origins.</summary>
internal sealed class FoldJob(StudyPlan study, ModelPlan plan, TimeSeries series, JobResult result, Workers workers)
{
    public void Run(Fold fold)
    {
        FoldResult scored = result.Time(Stage.Backtest, () => FitAndForecast(fold));
        result.Errors.AddRange(scored.Forecasts.Select(forecast => forecast.Error));
        result.Paths.Add(scored.Paths);
        result.Origins.Add(scored.Origins);
        if (study.Writes(Output.Backtest))
        {
            result.Parts.AddRows(ForecastRows.Of(series, plan.Name, scored));
        }
    }

    private FoldResult FitAndForecast(Fold fold)
    {
        long seed = study.File.Seed;
        Training training = new Trainer(series, seed, workers).Train(plan, fold.Rows);
        result.Messages.AddRange(training.Messages.Select(message => new ModelMessage($"in the backtest, {message}")));
        return new Backtest(series, study.File.Backtest!.Horizon, seed) { Scorer = ForecastScorer.For(study, series) }
            .Run(training.Members, fold, workers);
    }
}
