namespace ModelHost.Tables;

/// <summary>A model's record in the backtest at one step.</summary>
[Table("scores")]
internal sealed class ScoreRow : Row
{
    public required int Step { get; init; }

    /// <summary>The forecasts that were scored.</summary>
    public required int Count { get; init; }

    /// <summary>The <see cref="ScoreColumns"/>, the coverage at further levels, and the named scores.</summary>
    public required IReadOnlyDictionary<string, double?> Scores { get; init; }
}
