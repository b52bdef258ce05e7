namespace ModelHost.Tables;

/// <summary>A value of the data on the original scale, for plots.</summary>
[Table("observed")]
internal sealed class ObservedRow : Row
{
    public required string Time { get; init; }

    public double? Value { get; init; }
}
