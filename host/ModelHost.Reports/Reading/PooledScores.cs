namespace ModelHost.Reports.Reading;

/// <summary>The backtest's mean scores over all series, from those of each scenario.</summary>
internal static class PooledScores
{
    public static IEnumerable<ScoreSummaryRow> Of(IEnumerable<ScoreSummaryRow> rows) =>
        rows.GroupBy(row => (row.Key, row.Step)).Select(same => same.Skip(1).Any() ? Pool([.. same]) : same.First());

    private static ScoreSummaryRow Pool(List<ScoreSummaryRow> scenarios)
    {
        double? Mean(Func<ScoreSummaryRow, double?> score) =>
            scenarios.Sum(row => score(row) is null ? 0 : row.Count) is > 0 and int count
                ? scenarios.Sum(row => row.Count * score(row)) / count
                : null;

        return new ScoreSummaryRow
        {
            Key = scenarios[0].Key,
            Step = scenarios[0].Step,
            Count = scenarios.Sum(row => row.Count),
            Bias = Mean(row => row.Bias),
            Mae = Mean(row => row.Mae),
            Mse = Mean(row => row.Mse),
            Mase = Mean(row => row.Mase),
            Crps = Mean(row => row.Crps),
            Coverage80 = Mean(row => row.Coverage80),
            Coverage95 = Mean(row => row.Coverage95),
            MeanRank = Mean(row => row.MeanRank),
        };
    }
}
