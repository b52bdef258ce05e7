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
    private bool isBacktested;

    private string Name => data.SeriesName;

    /// <summary>Takes a model's job. The fit to all rows comes before the model's folds.</summary>
    public void Add(Job job, JobResult result)
    {
        if (job.Fold is null)
        {
            models.Add(new ModelOutcome(Name, job.Model!.Name, study.Columns.Targets));
        }

        models[^1].Add(result, isFold: job.Fold is not null);
        isBacktested |= job.Fold is not null;
    }

    public FileParts Finish(Ranking ranking, NoticeLog failures, NoticeLog messages, Workers workers)
    {
        var parts = new FileParts();
        AddDataMessages(messages);
        if (study.File.Backtest is { Share: not null } && !isBacktested)
        {
            messages.AddOmission("the backtest", "there are too few rows for a backtest", model: null, Name);
        }
        else if (study.File.Backtest is { } backtest)
        {
            models.ForEach(model => model.Score(study.Scoring, new ScoreScales(data.Scales, data.ScoreFaults)));
            Comparison[] comparisons = Compare(backtest, workers);
            ranking.Add(comparisons, models);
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

        // A series that no model could serve has failed, whatever the study allows.
        bool excuses = study.File.Unsuited == Unsuited.Skip && models.Exists(model => !model.IsUnfitted);
        foreach (ModelOutcome model in models)
        {
            model.IsExcused = excuses && !IsFailedPoolOfSoundMembers(model);
            model.Write(parts, study);
            foreach (string fault in model.Scores?.Faults ?? [])
            {
                failures.Add(fault, model.Name, Name);
            }

            if (model.Failure is { } cause && !model.IsExcused)
            {
                failures.Add(cause, model.Name, Name);
            }
            else if (model.Failure is not null)
            {
                string what = model.IsUnfitted ? "left out" : "not scored";
                messages.AddOmission($"model {model.Name}", $"{what}: {model.Failure}", model.Name, Name);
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
                    FreshError = score.FreshError,
                    ScaleError = score.ScaleError,
                    CurveError = score.CurveError,
                    BandCoverage = score.BandCoverage,
                    ExactTerms = score.FalseTerms + score.MissedTerms is int wrong ? (wrong == 0 ? 1 : 0) : null,
                    FalseTerms = score.FalseTerms,
                    MissedTerms = score.MissedTerms,
                    BandWidth = score.BandWidth,
                    BandScore = score.BandScore,
                    OwnBands = score.OwnBands,
                };
            }
        }
    }

    // A pool suits any series that one of its members suits, so nothing excuses it for giving no forecast there.
    private bool IsFailedPoolOfSoundMembers(ModelOutcome model) =>
        model.IsUnfitted
        && study.Models.First(plan => plan.Name == model.Name) is PoolPlan pool
        && models.Exists(other => !other.IsUnfitted && pool.Fits.Any(member => member.Name == other.Name));

    // A message about one target names values that were set aside. Any other is of a test that was skipped.
    private void AddDataMessages(NoticeLog messages)
    {
        foreach ((string text, int? target) in data.Messages)
        {
            if (target is null)
            {
                messages.AddOmission("the tests", text, model: null, Name);
            }
            else
            {
                messages.AddOmittedValues(text, Name);
            }
        }
    }

    private Comparison[] Compare(BacktestSection backtest, Workers workers)
    {
        (string, List<ForecastError>)[] sound =
            [.. models.Where(model => model.Failure is null).Select(model => (model.Name, model.Scores!.Errors))];
        RandomSource random = RandomStreams.For(study.File.Seed, study.Series.Shape(index)).Derive("comparisons");
        var comparer = new Comparer(sound, study.Baseline!, backtest.Horizon, backtest.Every);
        return sound.Length == 0
            ? []
            : [.. comparer.Compare(study.Columns.Targets.Count, study.Scoring.Compared, random, workers)];
    }

    private ComparisonRow RowOf(Comparison comparison) => new()
    {
        Key = new RowKey(Name, comparison.Model, study.Columns.Targets[comparison.Target]),
        Step = comparison.Step,
        Loss = study.Scoring.Scores[comparison.Score].Column,
        Baseline = study.Baseline!,
        RelativeLoss = comparison.RelativeLoss,
        DmStatistic = comparison.Test.Statistic,
        DmPValue = comparison.Test.PValue,
        McsPValue = comparison.ConfidenceSetPValue,
        Count = comparison.Count,
        Message = comparison.Test.Message ?? "",
    };
}
