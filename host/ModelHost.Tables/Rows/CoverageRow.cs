namespace ModelHost.Tables;

/// <summary>How often a backtest's one-step intervals held, at the origins where the series was low or high.</summary>
[Table("coverage")]
internal sealed class CoverageRow : Row
{
    /// <summary>Which third of the origins, by the target's value there.</summary>
    public required SeriesLevel Level { get; init; }

    /// <summary>The least of those values.</summary>
    public required double From { get; init; }

    public required double To { get; init; }

    public required int Count { get; init; }

    public required double Coverage80 { get; init; }

    public required double Coverage95 { get; init; }
}

/// <summary>A third of a series' values.</summary>
internal enum SeriesLevel
{
    Low,
    Middle,
    High,
}
