namespace ModelHost.Tables;

/// <summary>The best candidate of one size in a search.</summary>
[Table("subsets")]
internal sealed class SubsetRow : Row
{
    /// <summary>What the fitter varied.</summary>
    public required string Search { get; init; }

    /// <summary>The order, or the number of terms.</summary>
    public required int Size { get; init; }

    public required string Terms { get; init; }

    public required double R2 { get; init; }

    public required double ResidualVariance { get; init; }

    public required bool Chosen { get; init; }

    public bool IsOfOrders => Search == "order";

    public bool IsOfSubsets => Search == "subset";
}
