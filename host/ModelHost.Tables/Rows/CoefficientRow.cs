using ModelHost.Abstractions;

namespace ModelHost.Tables;

/// <summary>A coefficient or a structure parameter.</summary>
[Table("coefficients")]
internal sealed class CoefficientRow : Row
{
    /// <summary>From 1, in a model that has regimes.</summary>
    public int? Regime { get; init; }

    public required string Term { get; init; }

    public required double Estimate { get; init; }

    public double? StdError { get; init; }

    /// <summary>Whether its fitter declared it a boundary between regimes.</summary>
    public bool IsThreshold => Term.AsSpan().TrimEnd("0123456789") is Coefficient.Threshold;
}
