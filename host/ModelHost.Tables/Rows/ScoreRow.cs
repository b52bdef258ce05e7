namespace ModelHost.Tables;

/// <summary>A model's record in the backtest at one step.</summary>
[Table("scores")]
internal sealed class ScoreRow : Row, IScoreRow
{
    public required int Step { get; init; }

    /// <summary>The forecasts that were scored.</summary>
    public required int Count { get; init; }

    public double? Bias { get; init; }

    public double? Mse { get; init; }

    public double? Mae { get; init; }

    /// <summary>Null if the naive forecast made no error before the backtest.</summary>
    public double? Mase { get; init; }

    public double? Crps { get; init; }

    public double? Coverage80 { get; init; }

    public double? Coverage95 { get; init; }

    /// <summary>The coverage at the study's further levels, such as <c>coverage50</c>.</summary>
    public IReadOnlyDictionary<string, double?> Coverages { get; init; } = NoColumns;
}

/// <summary>The scores that one series and the mean of many both have.</summary>
internal interface IScoreRow : IRow
{
    int Step { get; }

    int Count { get; }

    double? Bias { get; }

    double? Mse { get; }

    double? Mae { get; }

    double? Mase { get; }

    double? Crps { get; }

    double? Coverage80 { get; }

    double? Coverage95 { get; }
}
