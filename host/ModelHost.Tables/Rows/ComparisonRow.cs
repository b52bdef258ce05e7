namespace ModelHost.Tables;

/// <summary>A model against the baseline, and against all other models.</summary>
[Table("comparisons")]
internal sealed class ComparisonRow : Row
{
    /// <summary>Null for the loss averaged over the steps.</summary>
    public int? Step { get; init; }

    public required ForecastLoss Loss { get; init; }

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
}

/// <summary>The absolute error of the median, the squared error of the mean, or the score of all paths.</summary>
internal enum ForecastLoss
{
    Mae,
    Mse,
    Crps,
}

internal static class ForecastLosses
{
    /// <summary>The loss behind a ranking, by which its lead is therefore tested.</summary>
    public static ForecastLoss Behind(RankingCriterion criterion) => criterion switch
    {
        RankingCriterion.Mse => ForecastLoss.Mse,
        RankingCriterion.Crps => ForecastLoss.Crps,
        _ => ForecastLoss.Mae,
    };
}
