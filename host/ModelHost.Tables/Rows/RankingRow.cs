namespace ModelHost.Tables;

/// <summary>A model's place among all, over every series and target.</summary>
[Table("ranking")]
internal sealed class RankingRow : Row
{
    /// <summary>From 1; null if it failed or cannot be compared with the others.</summary>
    public int? Rank { get; init; }

    public required RankingCriterion Criterion { get; init; }

    public double? Value { get; init; }

    /// <summary>The value over the baseline's, unless it is BIC.</summary>
    public double? Relative { get; init; }

    /// <summary>The series that the ranked models share.</summary>
    public int? Count { get; init; }
}

/// <summary>What models are ranked by. Lower is better.</summary>
internal enum RankingCriterion
{
    Bic,
    Mase,
    Mae,
    Mse,
    Crps,

    /// <summary>Against the true mean. It is spelt as the column of truth.csv is.</summary>
    Mean_Error,
}
