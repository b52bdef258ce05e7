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
            result.Parts.Add(RowsOf(scored));
        }
    }

    private FoldResult FitAndForecast(Fold fold)
    {
        long seed = study.File.Seed;
        Training training = new Trainer(series, seed, workers).Train(plan, fold.Rows);
        result.Messages.AddRange(training.Messages.Select(message => new Message($"in the backtest, {message}")));
        return Backtest.Run(training.Members, series, fold, study.File.Backtest!.Horizon, seed, workers);
    }

    private Rows RowsOf(FoldResult scored)
    {
        var rows = new Rows(Table.Backtest);
        foreach ((double actual, ForecastSummary summary, ForecastError error) in scored.Forecasts)
        {
            long origin = series.Data.Start + error.Origin;
            rows.Start(series.Name, plan.Name, series.Data.Names[error.Target])
                .Time(series.Time, origin)
                .Number(error.Step)
                .Time(series.Time, origin + error.Step)
                .Number(actual)
                .Summary(summary)
                .End();
        }

        return rows;
    }
}
