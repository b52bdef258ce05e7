namespace ModelHost.Tables;

/// <summary>A fitted row, on the transformed scale.</summary>
[Table("fitted")]
internal sealed class FittedRow : Row
{
    public required string Time { get; init; }

    public required double Actual { get; init; }

    public required double Fitted { get; init; }

    public required double Residual { get; init; }

    /// <summary>The residual's conditional standard deviation, if the model has a variance.</summary>
    [AddedLater]
    public double? Scale { get; init; }
}
