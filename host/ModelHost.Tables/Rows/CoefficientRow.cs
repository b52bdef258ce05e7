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

    [AddedLater]
    public double? Lo95 { get; init; }

    [AddedLater]
    public double? Hi95 { get; init; }

    /// <summary>For a threshold, the term that is compared with it.</summary>
    [AddedLater]
    public string ThresholdOf { get; init; } = "";

    /// <summary>A threshold in the data's own units, where the model has a transform that can be undone.</summary>
    [AddedLater]
    public double? Original { get; init; }

    [AddedLater]
    public double? OriginalLo95 { get; init; }

    [AddedLater]
    public double? OriginalHi95 { get; init; }

    [AddedLater]
    public double? StdErrorRobust { get; init; }

    /// <summary>Whether its fitter declared it a boundary between regimes.</summary>
    public bool IsThreshold => ThresholdOf != "" || Term.AsSpan().TrimEnd("0123456789") is Coefficient.Threshold;
}
