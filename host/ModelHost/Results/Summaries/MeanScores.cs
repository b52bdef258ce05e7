using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>The scores of one model, variable and step, averaged over the series.</summary>
internal sealed class MeanScores
{
    private readonly OrderedDictionary<string, RunningMoments> scores = [];
    private readonly RunningMoments rank = new();

    public static IEnumerable<ScoreSummaryRow> Of(ResultFolder folder, Func<Row, SummaryGroup> groupOf, Scoring scoring)
    {
        OrderedDictionary<(SummaryGroup Row, int Step), MeanScores> groups = [];
        foreach (List<ScoreRow> series in folder.ReadBySeries<ScoreRow>())
        {
            ILookup<(string, int), double?> rivals =
                series.ToLookup(row => (row.Variable, row.Step), row => row.Scores[ScoreColumns.Mae]);
            series.ForEach(row => groups.At((groupOf(row), row.Step)).Add(row, rivals[(row.Variable, row.Step)]));
        }

        ILookup<bool, string> further = scoring.Scores.Skip(ScoreColumns.Fixed.Count)
            .ToLookup(score => score.IsNamed, score => score.Column);
        return groups.Select(group => group.Value.ToRow(group.Key.Row, group.Key.Step, further[false], further[true]));
    }

    private void Add(ScoreRow row, IEnumerable<double?> rivals)
    {
        foreach ((string column, double? score) in row.Scores)
        {
            scores.At(column).Add(score);
        }

        // Ties share the mean of their ranks.
        double? own = row.Scores[ScoreColumns.Mae];
        rank.Add(0.5 + rivals.Sum(other => other < own ? 1 : other == own ? 0.5 : 0));
    }

    private ScoreSummaryRow ToRow(
        SummaryGroup group, int step, IEnumerable<string> coverages, IEnumerable<string> named) => new()
        {
            Key = group.Key,
            Scenario = group.Scenario,
            Step = step,
            Count = scores[ScoreColumns.Mae].Count,
            Mae = scores[ScoreColumns.Mae].Mean,
            Mse = scores[ScoreColumns.Mse].Mean,
            Mase = scores[ScoreColumns.Mase].Mean,
            Crps = scores[ScoreColumns.Crps].Mean,
            Coverage80 = scores[ScoreColumns.Coverage80].Mean,
            Coverage95 = scores[ScoreColumns.Coverage95].Mean,
            MeanRank = rank.Mean,
            Bias = scores[ScoreColumns.Bias].Mean,
            MaeMcError = scores[ScoreColumns.Mae].StandardError,
            MseMcError = scores[ScoreColumns.Mse].StandardError,
            MaseMcError = scores[ScoreColumns.Mase].StandardError,
            CrpsMcError = scores[ScoreColumns.Crps].StandardError,
            Coverage80McError = scores[ScoreColumns.Coverage80].StandardError,
            Coverage95McError = scores[ScoreColumns.Coverage95].StandardError,
            Coverages = new OrderedDictionary<string, double?>(coverages.Select(MeanOf)),
            Named = new OrderedDictionary<string, double?>(named.SelectMany(WithError)),
        };

    private KeyValuePair<string, double?> MeanOf(string column) => new(column, scores[column].Mean);

    private KeyValuePair<string, double?>[] WithError(string column) =>
        [MeanOf(column), new(column + ScoreSummaryRow.McError, scores[column].StandardError)];
}
