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
}
