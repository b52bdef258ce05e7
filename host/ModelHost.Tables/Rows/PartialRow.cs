namespace ModelHost.Tables;

/// <summary>A partial residual, for plots: a curve plus the residual, at a fitted row.</summary>
[Table("partials")]
internal sealed class PartialRow : Row
{
    public required string Term { get; init; }

    public required double X { get; init; }

    public required double Partial { get; init; }

    /// <summary>Whether the row was kept for lying apart, and is not of the random sample.</summary>
    [AddedLater]
    public bool Extreme { get; init; }

    /// <inheritdoc cref="CurveRow.Category"/>
    [AddedLater]
    public string Category { get; init; } = "";
}
