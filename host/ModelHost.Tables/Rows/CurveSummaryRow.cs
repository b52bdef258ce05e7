namespace ModelHost.Tables;

/// <summary>A point of a true curve, with a model's estimates of it over the replicates of a scenario.</summary>
[Table("summary-curves")]
internal sealed class CurveSummaryRow : Row
{
    public required string Scenario { get; init; }

    public required string Term { get; init; }

    public required double X { get; init; }

    /// <summary>The replicates whose data reach this x.</summary>
    public required int Count { get; init; }

    public required double Truth { get; init; }

    /// <summary>The estimates' mean, each having been shifted to the truth's level over its own rows.</summary>
    public double? Mean { get; init; }

    public double? Sd { get; init; }

    /// <summary>The share of the 95% bands that hold the truth.</summary>
    public double? Coverage { get; init; }

    /// <summary>The whole true mean, with its constant, if the truth and the fits have this term alone.</summary>
    [AddedLater]
    public double? TruthUnshifted { get; init; }

    /// <summary>The mean of the whole fits, as they are.</summary>
    [AddedLater]
    public double? MeanUnshifted { get; init; }

    [AddedLater]
    public double? SdUnshifted { get; init; }
}
