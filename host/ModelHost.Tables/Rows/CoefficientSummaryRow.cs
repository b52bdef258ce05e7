namespace ModelHost.Tables;

/// <summary>How the estimates of a coefficient vary over the series.</summary>
[Table("summary-coefficients")]
internal sealed class CoefficientSummaryRow : Row
{
    public int? Regime { get; init; }

    public required string Term { get; init; }

    public required int Count { get; init; }

    public double? Mean { get; init; }

    public double? Sd { get; init; }

    public double? MeanStdError { get; init; }

    [AddedLater]
    public string Scenario { get; init; } = "";

    [AddedLater]
    public double? McError { get; init; }

    /// <summary>As the study's <c>truth</c> gives it.</summary>
    [AddedLater]
    public double? Truth { get; init; }

    [AddedLater]
    public double? Bias { get; init; }

    /// <summary>The share of the 95% intervals that hold the truth.</summary>
    [AddedLater]
    public double? Coverage { get; init; }

    [AddedLater]
    public double? CoverageMcError { get; init; }
}
