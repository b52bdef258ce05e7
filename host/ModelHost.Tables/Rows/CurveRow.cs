using ModelHost.Abstractions;

namespace ModelHost.Tables;

/// <summary>A point of a fitted curve. A curve's points are together, and ascend in x.</summary>
[Table("curves")]
internal sealed class CurveRow : Row
{
    public required string Term { get; init; }

    public required double X { get; init; }

    public required double Estimate { get; init; }

    public double? StdError { get; init; }

    public required CurveKind Kind { get; init; }

    /// <summary>What x is.</summary>
    public required string Against { get; init; }

    /// <summary>Which category the curve is for, if its term has a curve for each.</summary>
    [AddedLater]
    public string Category { get; init; } = "";
}
