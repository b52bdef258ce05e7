using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>How often each model chooses each order.</summary>
internal static class OrderShares
{
    public static IEnumerable<OrderSummaryRow> Of(ResultFolder folder, Func<Row, SummaryGroup> groupOf) =>
        from choice in folder.Read<ModelRow>()
            .Where(row => row.Order is not null)
            .CountBy(row => (Row: groupOf(row), Order: row.Order!.Value))
        group choice by choice.Key.Row into model
        from choice in model.OrderBy(choice => choice.Key.Order)
        let total = model.Sum(other => other.Value)
        let share = (double)choice.Value / total
        select new OrderSummaryRow
        {
            Key = model.Key.Key,
            Scenario = model.Key.Scenario,
            Order = choice.Key.Order,
            Count = choice.Value,
            Share = share,
            McError = total > 1 ? Math.Sqrt(share * (1 - share) / (total - 1)) : null,
        };
}
