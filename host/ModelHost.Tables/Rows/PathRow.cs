namespace ModelHost.Tables;

/// <summary>One step of one simulated future, on the original scale.</summary>
[Table("paths")]
internal sealed class PathRow : Row
{
    /// <summary>From 1. A path has the same number for every target.</summary>
    public required int Path { get; init; }

    public required int Step { get; init; }

    public required string Time { get; init; }

    public required double Value { get; init; }
}
