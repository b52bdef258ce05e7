using ModelHost.Evaluation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>Ranks the models over the series that they share: by a backtest, by the truth, or else by BIC.</summary>
internal sealed class Ranking(StudyPlan study)
{
    // Series are summed up by which models have a value on them, so that memory does not grow with their number.
    private readonly Dictionary<string, SeriesGroup> groups = [];

    public string Criterion => study.File.Backtest is not null ? study.Scoring.Scores[study.Scoring.RankBy].Column
        : study.IsRankedByTruth ? TruthSummaryRow.MeanError
        : RankingRow.Bic;

    /// <summary>Adds one series' score, over the targets and steps, at the origins that all models share.</summary>
    public void Add(IEnumerable<Comparison> comparisons, IEnumerable<ModelOutcome> outcomes)
    {
        int loss = study.Scoring.RankingLoss;
        ILookup<string, Comparison> cells =
            comparisons.Where(cell => cell.Step is not null && cell.Score == loss).ToLookup(cell => cell.Model);
        Add((from outcome in outcomes
             let score = cells[outcome.Name]
                 .Average(cell => outcome.Scores!.FromMean(study.Scoring.RankBy, cell.Target, cell.SharedLoss))
             where score is not null
             select (outcome.Name, score.Value)).ToDictionary());
    }

    /// <summary>Adds one series' error against the true mean, averaged over the targets.</summary>
    public void AddTruth(IEnumerable<ModelOutcome> outcomes) => Add(outcomes
        .Where(outcome => outcome is { Failure: null, Truth.Count: > 0 })
        .Where(outcome => outcome.Truth.TrueForAll(score => score.MeanError is not null))
        .ToDictionary(outcome => outcome.Name, outcome => outcome.Truth.Average(score => score.MeanError!.Value)));

    /// <summary>
    /// Adds one series' BIC on the rows that all models share, summed over the targets. Fits with another kind of
    /// likelihood than the first model's cannot be compared by it, and stay unranked.
    /// </summary>
    public void Add(IReadOnlyList<ModelOutcome> outcomes)
    {
        FitPlan? first = study.Models.OfType<FitPlan>().FirstOrDefault();
        ModelOutcome[] comparable =
        [
            .. outcomes.Where((outcome, index) => outcome.Failure is null
                && study.Models[index] is FitPlan plan
                && plan.Forms.All(first!.SharesLikelihoodWith)
                && outcome.Fits.All(fit => fit.Bic is not null)),
        ];
        long[] shared = comparable.SelectMany(outcome => outcome.Rows.Take(1))
            .Aggregate((long[]?)null, (times, rows) => rows.Among(times ?? rows.Times)) ?? [];
        bool sharesAll = comparable.Length < 2 || comparable.All(outcome => outcome.Fits[0].Count == shared.Length);
        double?[] BicsOf(ModelOutcome outcome) =>
            sharesAll ? [.. outcome.Fits.Select(fit => fit.Bic)] : [.. outcome.Rows.Select(rows => rows.BicOf(shared))];
        Add(comparable
            .Select(outcome => (outcome.Name, Bics: BicsOf(outcome)))
            .Where(model => !model.Bics.Contains(null))
            .ToDictionary(model => model.Name, model => model.Bics.Sum()!.Value));
    }

    /// <summary>
    /// The models from best to worst, then those that could not be ranked. Equal values share a rank.
    /// </summary>
    public IReadOnlyList<RankedModel> Finish(FileParts parts)
    {
        (Dictionary<string, double> values, int count) = SharedMeans();
        double baseline = Criterion == RankingRow.Bic ? 0 : values.GetValueOrDefault(study.Baseline ?? "");
        int RankOf(double value) => 1 + values.Values.Count(other => other < value - 1e-12 * Math.Abs(value));
        RankedModel Place(string model) => values.TryGetValue(model, out double value)
            ? new RankedModel(model, RankOf(value), value, baseline > 0 && value >= 0 ? value / baseline : null)
            : new RankedModel(model, null, null, null);

        RankedModel[] ranked = [.. study.ModelNames.Select(Place).OrderBy(model => model.Rank ?? int.MaxValue)];
        foreach (RankedModel model in ranked)
        {
            parts.AddRow(new RankingRow
            {
                Key = new RowKey("", model.Name, ""),
                Rank = model.Rank,
                Criterion = Criterion,
                Value = model.Value,
                Relative = model.Relative,
                Count = model.Rank is null ? null : count,
            });
        }

        return ranked;
    }

    // A model that fails on the hard series must not win by it, so those series count for no model. But one that
    // fails so often that over half of the series would go is left unranked instead.
    private (Dictionary<string, double> Values, int Count) SharedMeans()
    {
        int CountOf(IEnumerable<SeriesGroup> some) => some.Sum(group => group.Count);
        List<SeriesGroup> shared = [.. groups.Values];
        int all = CountOf(shared);
        List<string> ranked = [];
        foreach (string model in study.ModelNames.OrderByDescending(name => CountOf(shared.FindAll(g => g.Has(name)))))
        {
            List<SeriesGroup> left = shared.FindAll(group => group.Has(model));
            if (left.Count > 0 && (ranked.Count == 0 || 2 * CountOf(left) >= all))
            {
                ranked.Add(model);
                shared = left;
            }
        }

        int count = CountOf(shared);
        return (ranked.ToDictionary(model => model, model => shared.Sum(group => group.Sums[model]) / count), count);
    }

    private void Add(Dictionary<string, double> values)
    {
        string key = string.Join('\0', values.Keys);
        groups[key] = groups.TryGetValue(key, out SeriesGroup? group)
            ? new(values.ToDictionary(one => one.Key, one => one.Value + group.Sums[one.Key]), group.Count + 1)
            : new SeriesGroup(values, 1);
    }

    private sealed record SeriesGroup(Dictionary<string, double> Sums, int Count)
    {
        public bool Has(string model) => Sums.ContainsKey(model);
    }
}
