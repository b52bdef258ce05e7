using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>The scores of one model, variable and step, averaged over the series.</summary>
internal sealed class MeanScores
{
    private readonly RunningMoments bias = new();
    private readonly RunningMoments mae = new();
    private readonly RunningMoments mse = new();
    private readonly RunningMoments mase = new();
    private readonly RunningMoments crps = new();
    private readonly RunningMoments coverage80 = new();
    private readonly RunningMoments coverage95 = new();
    private readonly RunningMoments rank = new();
    private readonly OrderedDictionary<string, RunningMoments> coverages = [];

    public static IEnumerable<ScoreSummaryRow> Of(ResultFolder folder, Func<Row, SummaryGroup> groupOf)
    {
        OrderedDictionary<(SummaryGroup Row, int Step), MeanScores> groups = [];
        foreach (List<ScoreRow> series in folder.ReadBySeries<ScoreRow>())
        {
            ILookup<(string, int), ScoreRow> rivals = series.ToLookup(row => (row.Variable, row.Step));
            series.ForEach(row => groups.At((groupOf(row), row.Step)).Add(row, rivals[(row.Variable, row.Step)]));
        }

        return groups.Select(group => group.Value.ToRow(group.Key.Row, group.Key.Step));
    }

    private void Add(ScoreRow row, IEnumerable<ScoreRow> rivals)
    {
        bias.Add(row.Bias);
        mae.Add(row.Mae);
        mse.Add(row.Mse);
        mase.Add(row.Mase);
        crps.Add(row.Crps);
        coverage80.Add(row.Coverage80);
        coverage95.Add(row.Coverage95);
        foreach ((string column, double? coverage) in row.Coverages)
        {
            coverages.At(column).Add(coverage);
        }

        // Ties share the mean of their ranks.
        rank.Add(0.5 + rivals.Sum(other => other.Mae < row.Mae ? 1 : other.Mae == row.Mae ? 0.5 : 0));
    }

    private ScoreSummaryRow ToRow(SummaryGroup group, int step) => new()
    {
        Key = group.Key,
        Scenario = group.Scenario,
        Step = step,
        Count = mae.Count,
        Mae = mae.Mean,
        Mse = mse.Mean,
        Mase = mase.Mean,
        Crps = crps.Mean,
        Coverage80 = coverage80.Mean,
        Coverage95 = coverage95.Mean,
        MeanRank = rank.Mean,
        Bias = bias.Mean,
        MaeMcError = mae.StandardError,
        MseMcError = mse.StandardError,
        MaseMcError = mase.StandardError,
        CrpsMcError = crps.StandardError,
        Coverage80McError = coverage80.StandardError,
        Coverage95McError = coverage95.StandardError,
        Coverages = new OrderedDictionary<string, double?>(
            coverages.Select(column => KeyValuePair.Create(column.Key, column.Value.Mean))),
    };
}
