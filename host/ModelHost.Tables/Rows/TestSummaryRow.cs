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

    [AddedLater]
    public string Scenario { get; init; } = "";

    [AddedLater]
    public double? Rejected01McError { get; init; }

    [AddedLater]
    public double? Rejected05McError { get; init; }

    [AddedLater]
    public double? Rejected10McError { get; init; }

    [AddedLater]
    public double? Rejected05RobustMcError { get; init; }

    /// <inheritdoc cref="TestRow.Options"/>
    [AddedLater]
    public string Options { get; init; } = "";

    /// <summary>A test in one word, as in <c>tar-f/order=2/delay=1/start=30</c>.</summary>
    /// <param name="row">A row of the test.</param>
    /// <param name="withOrder">Whether to give the order that it ran at, unless its options give one.</param>
    public static string Label(ITestRow row, bool withOrder)
    {
        string[] options = row.Options.Split(TestRow.OptionSeparator);
        string Column(string key, int? value) =>
            value is null || options.Any(option => option.StartsWith($"{key}=", StringComparison.Ordinal))
                ? ""
                : FormattableString.Invariant($"{key}={value}");

        string[] parts =
            [row.Test, row.Term, Column("order", withOrder ? row.Order : null), Column("delay", row.Delay), .. options];
        return string.Join('/', parts.Where(part => part != ""));
    }
}
