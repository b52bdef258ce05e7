using System.Text.Json.Nodes;
using ModelHost.Tables;

namespace ModelHost.Studies;

/// <summary>A score of a backtest.</summary>
/// <param name="Column">Its name in the tables.</param>
/// <param name="Score">The plugin.</param>
/// <param name="IsNamed">False for those that every backtest has, and for the coverage at further levels.</param>
internal sealed record ScorePlan(string Column, Choice Score, bool IsNamed)
{
    /// <inheritdoc cref="IScore.Ideal"/>
    public double? Ideal => IdealOf(Score);

    public static double? IdealOf(Choice score)
    {
        try
        {
            return score.IsFaulty ? null : score.Instance<IScore>().Ideal;
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // A plugin's own bug is no fault of the study. It shows when it scores, and fails only that.
            return null;
        }
    }

    public JsonNode ToJson() => Score.Options is null ? Score.Name : Score.ToJson();
}

/// <summary>How a backtest is scored.</summary>
/// <param name="Scores">In the order of their columns. A forecast has a loss for each.</param>
/// <param name="RankBy">The position of the one that ranks the models.</param>
/// <param name="Compared">The positions of those by which the models are tested against each other.</param>
internal sealed record Scoring(IReadOnlyList<ScorePlan> Scores, int RankBy, IReadOnlyList<int> Compared)
{
    public static Scoring None { get; } = new([], -1, []);

    /// <summary>The position of the compared loss behind the ranking.</summary>
    public int RankingLoss => IndexOf(ScoreColumns.LossOf(Scores[RankBy].Column));

    public int IndexOf(string column) => Scores.Index().First(score => score.Item.Column == column).Index;
}
