using ModelHost.Evaluation;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Makes summary-comparisons.csv, for every score that is best when lowest.</summary>
internal static class SeriesComparisons
{
    public static IEnumerable<ComparisonSummaryRow> Of(ResultFolder folder, StudyPlan study)
    {
        IReadOnlyList<string> models = study.ModelNames;
        string[] measures = [.. study.Scoring.Scores.Where(score => score.Ideal is null).Select(score => score.Column)];
        OrderedDictionary<(string Scenario, string Variable, string Measure), AcrossSeries> all = [];
        foreach (List<ScoreRow> series in models.Count > 1 ? folder.ReadBySeries<ScoreRow>() : [])
        {
            string scenario = study.Series.ScenarioOf(series[0].Series);
            ILookup<(string, string), ScoreRow> steps = series.ToLookup(row => (row.Model, row.Variable));
            foreach (var key in from target in study.Columns.Targets
                                from measure in measures
                                select (scenario, target, measure))
            {
                all.TryAdd(key, new AcrossSeries(models));
                all[key].Add(model => steps[(model, key.target)].Average(row => row.Scores[key.measure]));
            }
        }

        return
            from one in all
            let ranking = one.Value.Rank()
            from model in models
            where one.Value.ScoresOf(model).Any()
            let paired = one.Value.Compare(model, study.Baseline!)
            select new ComparisonSummaryRow
            {
                Key = new RowKey("", model, one.Key.Variable),
                Scenario = one.Key.Scenario,
                Measure = one.Key.Measure,
                Baseline = study.Baseline!,
                Count = paired.Count,
                Wins = paired.Wins,
                Losses = paired.Losses,
                Relative = paired.Relative,
                PValue = paired.PValue,
                MeanRank = ranking.ByModel.TryGetValue(model, out double rank) ? rank : null,
                CriticalDistance = ranking.Ranks?.CriticalDistance,
                FriedmanPValue = ranking.Ranks?.PValue,
            };
    }
}
