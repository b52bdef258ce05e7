using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>How often each model chooses each order.</summary>
internal static class OrderShares
{
    public static IEnumerable<OrderSummaryRow> Of(ResultFolder folder) =>
        from choice in folder.Read<ModelRow>()
            .Where(row => row.Order is not null)
            .CountBy(row => (Row: row.OverSeries(), Order: row.Order!.Value))
        group choice by choice.Key.Row into model
        from choice in model.OrderBy(choice => choice.Key.Order)
        select new OrderSummaryRow
        {
            Key = model.Key,
            Order = choice.Key.Order,
            Count = choice.Value,
            Share = (double)choice.Value / model.Sum(other => other.Value),
        };
}
