namespace ModelHost.Tables;

/// <summary>The shares of the series in which a test rejects, at 1%, 5% and 10%.</summary>
[Table("summary-tests")]
internal sealed class TestSummaryRow : Row, ITestRow
{
    public required string Test { get; init; }

    /// <summary>Null if it differs between the series.</summary>
    public int? Order { get; init; }

    public int? Delay { get; init; }

    public string Term { get; init; } = "";

    public string Hypothesis { get; init; } = "";

    public required int Count { get; init; }

    public double? Rejected01 { get; init; }

    public double? Rejected05 { get; init; }

    public double? Rejected10 { get; init; }

    /// <summary>The share in which its robust form rejects at 5%.</summary>
    [AddedLater]
    public double? Rejected05Robust { get; init; }
}
