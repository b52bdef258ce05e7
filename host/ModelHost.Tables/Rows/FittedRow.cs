namespace ModelHost.Tables;

/// <summary>A fitted row, on the transformed scale.</summary>
[Table("fitted")]
internal sealed class FittedRow : Row
{
    public required string Time { get; init; }

    public required double Actual { get; init; }

    public required double Fitted { get; init; }

    public required double Residual { get; init; }
}
