using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Scores forecasts from a file at every origin of the backtest. Nothing is fitted.</summary>
internal sealed class ImportJob(StudyPlan study, ImportPlan plan, TimeSeries series, JobResult result)
{
    public void Run()
    {
        (FoldResult<ScoredForecast> scored, IReadOnlyList<Finding> findings) =
            new ImportedBacktest(plan, series, study.File.Backtest!, study.Scoring, study.BacktestFigures).Run();
        result.Add(scored);
        result.Messages.AddRange(findings.Select(finding => new ModelMessage(finding.Detail)));
        result.Parts.AddRows(findings.Select(one => DiagnosticRow.Of(new RowKey(series.Name, plan.Name, ""), one)));
        if (study.Writes(Output.Backtest))
        {
            result.Parts.AddRows(ForecastRows.Of(series, plan.Name, scored));
        }
    }
}
