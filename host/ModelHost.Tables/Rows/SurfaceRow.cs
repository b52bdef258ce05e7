namespace ModelHost.Tables;

/// <summary>A point of a fitted surface. The points are those of an even grid that have data near them.</summary>
[Table("surfaces")]
internal sealed class SurfaceRow : Row
{
    public required string Term { get; init; }

    public required double X { get; init; }

    public required double Z { get; init; }

    public required double Estimate { get; init; }

    public double? StdError { get; init; }

    /// <summary>What x is.</summary>
    public required string XName { get; init; }

    /// <summary>What z is.</summary>
    public required string ZName { get; init; }
}
