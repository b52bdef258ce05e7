namespace ModelHost.Tables;

/// <summary>
/// Names each test of a run the same in all scenarios. An order that a test chose for itself may vary in one scenario
/// and not in the next, and is then no part of its name.
/// </summary>
internal sealed class TestLabels(IEnumerable<TestSummaryRow> rows)
{
    private readonly HashSet<(string, string, string)> withOrder =
    [
        .. from test in rows.GroupBy(Identity)
           let orders = test.GroupBy(row => row.Scenario, row => row.Order).Select(orders => orders.Distinct().Count())
           where orders.Max() > 1 || test.DistinctBy(row => row.Order).ToList() is [{ Order: not null }]
           select test.Key,
    ];

    public string Of(ITestRow row) => TestSummaryRow.Label(row, withOrder.Contains(Identity(row)));

    private static (string, string, string) Identity(ITestRow row) =>
        (row.Model, row.Variable, TestSummaryRow.Label(row, withOrder: false));
}
