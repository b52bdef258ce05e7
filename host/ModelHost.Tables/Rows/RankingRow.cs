namespace ModelHost.Tables;

/// <summary>A model's place among all, over every series and target.</summary>
[Table("ranking")]
internal sealed class RankingRow : Row
{
    public const string Bic = "bic";

    /// <summary>From 1; null if it failed or cannot be compared with the others.</summary>
    public int? Rank { get; init; }

    /// <summary>A score of the backtest, the error against the true mean, or BIC. Lower is better.</summary>
    public required string Criterion { get; init; }

    public double? Value { get; init; }

    /// <summary>The value over the baseline's, unless it is BIC.</summary>
    public double? Relative { get; init; }

    /// <summary>The series that the ranked models share.</summary>
    public int? Count { get; init; }
}
