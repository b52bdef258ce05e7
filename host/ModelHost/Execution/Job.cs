using ModelHost.Studies;

namespace ModelHost.Execution;

/// <summary>A piece of a run that needs nothing from any other: the unit of threads, shards and resumption.</summary>
/// <param name="Index">Its place in the run, which is also the order of its rows in the tables.</param>
/// <param name="Series">The series' position.</param>
/// <param name="Model">The model, or null for the tests of the data.</param>
/// <param name="Fold">The backtest's fold, or null for the fit to all rows.</param>
internal sealed record Job(int Index, int Series, ModelPlan? Model, Fold? Fold)
{
    /// <summary>Whether the series is among the first few, which get the tables that only plots need.</summary>
    public bool IsPlotted => Series < 20;

    /// <summary>Its place in a sentence, such as " in model ar".</summary>
    public string Where => Model is null ? " in the tests of the data" : $" in model {Model.Name}";

    /// <summary>Every job of a study, made as they are needed.</summary>
    public static IEnumerable<Job> All(StudyPlan study)
    {
        int index = 0;
        for (int series = 0; series < study.Series.Count; series++)
        {
            yield return new Job(index++, series, null, null);
            Fold[] folds = study.File.Backtest is null
                ? []
                : [.. Folds.Of(study.File.Backtest, study.Series.Shape(series))];
            foreach (ModelPlan model in study.Models)
            {
                foreach (Fold? fold in (model is ImportPlan ? [] : folds).Prepend(null))
                {
                    yield return new Job(index++, series, model, fold);
                }
            }
        }
    }

    /// <summary>The plugins that it may call.</summary>
    public IEnumerable<Choice> Choices(StudyPlan study) => study.Tests
        .Where(test => Model is null ? test.OnData : test.Models.Contains(Model.Name))
        .Select(test => test.Test)
        .Concat(Model?.Choices ?? [])
        .Concat(study.Scoring.Scores.Select(score => score.Score));

    /// <summary>Which of <paramref name="count"/> shards, from 1, does this job.</summary>
    public int ShardOf(int count, int seriesCount)
    {
        // A shard makes each of its series once. With few series the jobs are dealt out instead, starting one shard
        // on at each round, so that no shard gets every slow job of a repeating pattern.
        return 1 + (seriesCount >= 4L * count ? Series : Index + Index / count) % count;
    }
}
