namespace ModelHost.Tables;

/// <summary>How far a fit to a simulated series is from the truth. A failed fit has no figures.</summary>
[Table("truth")]
internal sealed class TruthRow : Row
{
    public required string Scenario { get; init; }

    /// <summary>The mean squared distance of the fitted values from the true mean.</summary>
    public double? MeanError { get; init; }

    /// <summary>The same for the centred curves, summed over the terms.</summary>
    public double? CurveError { get; init; }

    /// <summary>The share of the fitted rows at which a curve's 95% band holds the true curve.</summary>
    public double? BandCoverage { get; init; }

    /// <summary>1 if the model keeps the true terms and no others, or else 0.</summary>
    public int? ExactTerms { get; init; }

    public int? FalseTerms { get; init; }

    public int? MissedTerms { get; init; }

    /// <summary>The mean width of those bands.</summary>
    [AddedLater]
    public double? BandWidth { get; init; }

    /// <summary>Their mean interval score against the true curves.</summary>
    [AddedLater]
    public double? BandScore { get; init; }

    /// <summary>The share of them that the smoother gave. The others are the fitter's.</summary>
    [AddedLater]
    public double? OwnBands { get; init; }

    /// <summary>The mean squared distance of the fitted scale of the noise from its true standard deviation.</summary>
    [AddedLater]
    public double? ScaleError { get; init; }

    /// <summary>As <see cref="MeanError"/>, on another series of the same process.</summary>
    [AddedLater]
    public double? FreshError { get; init; }
}
