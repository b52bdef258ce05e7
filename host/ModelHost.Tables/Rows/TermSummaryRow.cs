namespace ModelHost.Tables;

/// <summary>How a term enters a model, as shares of the series.</summary>
[Table("summary-terms")]
internal sealed class TermSummaryRow : Row
{
    public required string Term { get; init; }

    public required int Count { get; init; }

    public double? Kept { get; init; }

    public double? Smooth { get; init; }

    /// <summary>The share that reject linearity at 5% (robustly, where they can), of those that test it.</summary>
    public double? Nonlinear { get; init; }

    [AddedLater]
    public string Scenario { get; init; } = "";

    [AddedLater]
    public double? KeptMcError { get; init; }

    [AddedLater]
    public double? SmoothMcError { get; init; }

    [AddedLater]
    public double? NonlinearMcError { get; init; }
}
