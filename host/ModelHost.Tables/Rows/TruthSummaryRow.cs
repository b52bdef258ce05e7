namespace ModelHost.Tables;

/// <summary>The mean of one measure of a model over the replicates of a scenario.</summary>
[Table("summary-truth")]
internal sealed class TruthSummaryRow : Row
{
    public const string MeanError = "mean_error", CurveError = "curve_error", BandCoverage = "band_coverage";
    public const string BandWidth = "band_width", BandScore = "band_score", OwnBands = "own_bands";
    public const string ExactTerms = "exact_terms", FalseTerms = "false_terms", MissedTerms = "missed_terms";
    public const string FreshError = "fresh_error", ScaleError = "scale_error";
    public const string Failure = "failed";

    /// <summary>A gap is clear when it passes this many Monte Carlo errors.</summary>
    private const double ClearErrors = 2;

    public required string Scenario { get; init; }

    public required string Measure { get; init; }

    /// <summary>The replicates that have a value.</summary>
    public required int Count { get; init; }

    public double? Mean { get; init; }

    public double? McError { get; init; }

    /// <summary>The mean over the baseline's, on the replicates that both have.</summary>
    public double? Relative { get; init; }

    public double? RelativeMcError { get; init; }

    /// <summary>The replicates in which the model failed.</summary>
    public required int Failed { get; init; }

    /// <summary>The mean less the baseline's, on the replicates that both have.</summary>
    public double? Difference { get; init; }

    public double? DifferenceMcError { get; init; }

    /// <summary>How much further from the ideal it is than the best model, on the replicates that both have.</summary>
    public double? Gap { get; init; }

    public double? GapMcError { get; init; }

    public bool IsBest => Gap == 0;

    /// <summary>Whether it is behind the best model by more than chance would explain.</summary>
    public bool IsClearlyBehind => Gap > ClearErrors * GapMcError;
}
