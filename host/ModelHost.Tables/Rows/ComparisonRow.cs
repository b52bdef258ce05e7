namespace ModelHost.Tables;

/// <summary>A model against the baseline, and against all other models.</summary>
[Table("comparisons")]
internal sealed class ComparisonRow : Row
{
    /// <summary>Null for the loss averaged over the steps.</summary>
    public int? Step { get; init; }

    /// <summary>The score whose loss is compared.</summary>
    public required string Loss { get; init; }

    public required string Baseline { get; init; }

    public double? RelativeLoss { get; init; }

    /// <summary>The Diebold-Mariano statistic, which is negative when the model's loss is lower.</summary>
    public double? DmStatistic { get; init; }

    public double? DmPValue { get; init; }

    /// <summary>The model confidence set at level alpha holds the models whose value is at least alpha.</summary>
    public double? McsPValue { get; init; }

    /// <summary>The origins shared with the baseline.</summary>
    public required int Count { get; init; }

    public string Message { get; init; } = "";

    /// <summary>Whether the model's loss is below the baseline's. Losses of both signs have no ratio.</summary>
    public bool IsBetter => RelativeLoss is null ? DmStatistic < 0 : RelativeLoss < 1;
}
