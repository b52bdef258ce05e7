using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>A column of summary-tests.csv.</summary>
internal sealed record RejectionRate(
    string Name, double Level, bool IsRobust, Func<TestSummaryRow, (double? Rate, double? Error)> Of)
{
    public const string Usual = "rejected05";

    public static IReadOnlyList<RejectionRate> All { get; } =
    [
        new("rejected01", 0.01, false, row => (row.Rejected01, row.Rejected01McError)),
        new(Usual, 0.05, false, row => (row.Rejected05, row.Rejected05McError)),
        new("rejected10", 0.1, false, row => (row.Rejected10, row.Rejected10McError)),
        new("rejected05_robust", 0.05, true, row => (row.Rejected05Robust, row.Rejected05RobustMcError)),
    ];

    public string Words => FormattableString.Invariant(
        $"share of series in which each {(IsRobust ? "robust " : "")}test rejects at {100 * Level:F0}%");

    public static RejectionRate? Named(string name) => All.FirstOrDefault(rate => rate.Name == name);
}
