using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>One series, gathered from its jobs, and the rows that need all of its models.</summary>
/// <param name="study">The study.</param>
/// <param name="index">The series' position.</param>
/// <param name="data">The result of the series' first job, which involves no model.</param>
internal sealed class SeriesOutcome(StudyPlan study, int index, JobResult data)
{
    private readonly List<ModelOutcome> models = [];

    private string Name => data.SeriesName;

    /// <summary>Takes a model's job. The fit to all rows comes before the model's folds.</summary>
    public void Add(Job job, JobResult result)
    {
        if (job.Fold is null)
        {
            models.Add(new ModelOutcome(Name, job.Model!.Name, study.Columns.Targets));
        }

        models[^1].Add(result);
    }

    public FileParts Finish(Ranking ranking, NoticeLog failures, NoticeLog messages, Workers workers)
    {
        var parts = new FileParts();
        if (study.File.Backtest is { } backtest)
        {
            models.ForEach(model => model.RequireErrors());
            Comparison[] comparisons = Compare(backtest.Horizon, ranking.Loss, workers);
            ranking.Add(comparisons, data.NaiveErrors);
            if (models.Count > 1)
            {
                parts.AddRows(comparisons.Select(RowOf));
            }
        }
        else if (study.IsRankedByTruth)
        {
            ranking.AddTruth(models);
        }
        else
        {
            ranking.Add(models);
        }

        foreach (ModelOutcome model in models)
        {
            model.Write(parts, data.NaiveErrors, study.BacktestFigures.Levels);
            if (model.Failure is { } cause)
            {
                failures.Add(cause, model.Name, Name);
            }

            foreach (string message in model.Messages)
            {
                messages.Add(message, model.Name, Name);
            }
        }

        return parts;
    }

    /// <summary>The rows of truth.csv, once the series is finished. Their curves go to a summary alone.</summary>
    public IEnumerable<TruthRow> Truth(CurveSpread curves)
    {
        string scenario = study.Series.ScenarioOf(Name);
        foreach (ModelOutcome model in models)
        {
            foreach ((int target, string variable) in study.Columns.Targets.Index())
            {
                TruthScore score = (model.Failure is null ? model.Truth.ElementAtOrDefault(target) : null) ?? new();
                foreach (CurveDeviation curve in score.Curves)
                {
                    curves.Add(scenario, model.Name, target, curve);
                }

                yield return new TruthRow
                {
                    Key = new RowKey(Name, model.Name, variable),
                    Scenario = scenario,
                    MeanError = score.MeanError,
                    CurveError = score.CurveError,
                    BandCoverage = score.BandCoverage,
                    ExactTerms = score.FalseTerms + score.MissedTerms is int wrong ? (wrong == 0 ? 1 : 0) : null,
                    FalseTerms = score.FalseTerms,
                    MissedTerms = score.MissedTerms,
                };
            }
        }
    }

    private Comparison[] Compare(int horizon, ForecastLoss rankedBy, Workers workers)
    {
        (string, List<ForecastError>)[] sound =
            [.. models.Where(model => model.Failure is null).Select(model => (model.Name, model.Errors))];
        RandomSource random = RandomStreams.For(study.File.Seed, study.Series.Shape(index)).Derive("comparisons");
        var comparer = new Comparer(sound, study.Baseline!, horizon) { RankedBy = rankedBy };
        return sound.Length == 0 ? [] : [.. comparer.Compare(study.Columns.Targets.Count, random, workers)];
    }

    private ComparisonRow RowOf(Comparison comparison) => new()
    {
        Key = new RowKey(Name, comparison.Model, study.Columns.Targets[comparison.Target]),
        Step = comparison.Step,
        Loss = comparison.Loss,
        Baseline = study.Baseline!,
        RelativeLoss = comparison.RelativeLoss,
        DmStatistic = comparison.Test.Statistic,
        DmPValue = comparison.Test.PValue,
        McsPValue = comparison.ConfidenceSetPValue,
        Count = comparison.Count,
        Message = comparison.Test.Message ?? "",
    };
}
