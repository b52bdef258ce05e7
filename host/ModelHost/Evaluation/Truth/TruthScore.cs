using MemoryPack;

namespace ModelHost.Evaluation;

/// <summary>How far one target's fit is from the truth. What the process or model does not define is null.</summary>
[MemoryPackable]
internal sealed partial record TruthScore
{
    public double? MeanError { get; init; }

    public double? FreshError { get; init; }

    public double? ScaleError { get; init; }

    public double? CurveError { get; init; }

    public double? BandCoverage { get; init; }

    public double? BandWidth { get; init; }

    public double? BandScore { get; init; }

    public double? OwnBands { get; init; }

    public int? FalseTerms { get; init; }

    public int? MissedTerms { get; init; }

    /// <summary>One for each true curve.</summary>
    public IReadOnlyList<CurveDeviation> Curves { get; init; } = [];
}

/// <summary>A fitted curve against the true one, on the scenario's grid. NaN marks a point beyond the data.</summary>
/// <param name="Term">The curve's argument.</param>
/// <param name="Errors">The estimate less the truth, each centred on the fitted rows.</param>
/// <param name="Covered">1 where the 95% band holds the truth and 0 where it does not; NaN if there is no band.</param>
/// <param name="Unshifted">The fitted mean less the true one, if both have this term alone; or else NaN.</param>
[MemoryPackable]
internal sealed partial record CurveDeviation(Lag Term, double[] Errors, double[] Covered, double[] Unshifted);
