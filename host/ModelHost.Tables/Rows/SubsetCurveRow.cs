namespace ModelHost.Tables;

/// <summary>A point of a curve of the best subset of one size.</summary>
[Table("subset-curves")]
internal sealed class SubsetCurveRow : Row
{
    /// <summary>The number of terms in the subset.</summary>
    public required int Size { get; init; }

    public required string Term { get; init; }

    public required double X { get; init; }

    public required double Estimate { get; init; }
}
