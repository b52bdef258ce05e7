namespace ModelHost.Reports.Reading;

/// <summary>The backtest's mean scores over all series, from those of each scenario.</summary>
internal static class PooledScores
{
    /// <summary>Stands among the scores for the mean rank.</summary>
    public const string MeanRank = "mean rank";

    public static IEnumerable<ScoreRow> Of(IEnumerable<ScoreSummaryRow> rows) =>
        from scenarios in rows.GroupBy(row => (row.Key, row.Step))
        let scores = scenarios
            .SelectMany(row => row.Scores.Append(new(MeanRank, row.MeanRank)), (row, score) => (row.Count, score))
            .GroupBy(one => one.score.Key, one => (one.Count, one.score.Value))
        select new ScoreRow
        {
            Key = scenarios.Key.Key,
            Step = scenarios.Key.Step,
            Count = scenarios.Sum(row => row.Count),
            Scores = new OrderedDictionary<string, double?>(
                scores.Select(score => KeyValuePair.Create(score.Key, Mean(score)))),
        };

    private static double? Mean(IEnumerable<(int Count, double? Value)> scenarios) =>
        scenarios.Sum(one => one.Value is null ? 0 : one.Count) is > 0 and int count
            ? scenarios.Sum(one => one.Count * one.Value) / count
            : null;
}
