namespace ModelHost.Tables;

/// <summary>How many of the series chose an order.</summary>
[Table("summary-orders")]
internal sealed class OrderSummaryRow : Row
{
    public required int Order { get; init; }

    public required int Count { get; init; }

    public required double Share { get; init; }

    [AddedLater]
    public string Scenario { get; init; } = "";

    [AddedLater]
    public double? McError { get; init; }
}
