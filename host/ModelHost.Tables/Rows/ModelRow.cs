namespace ModelHost.Tables;

/// <summary>How a model fits one target, on the transformed scale. A pool or a failed model has no figures.</summary>
[Table("models")]
internal sealed class ModelRow : Row
{
    public required FitStatus Status { get; init; }

    /// <summary>The cause of a failure, and whatever else the user should know.</summary>
    public string Message { get; init; } = "";

    /// <summary>The rows that were fitted.</summary>
    public int? N { get; init; }

    public int? Order { get; init; }

    /// <summary>The effective number of parameters.</summary>
    public double? Df { get; init; }

    /// <summary>The residual sum of squares over n.</summary>
    public double? ResidualVariance { get; init; }

    public double? R2 { get; init; }

    public double? Aic { get; init; }

    public double? Bic { get; init; }

    public double? Gcv { get; init; }

    /// <summary>For a model with regimes, the sum of their AICs, each with a variance of its own.</summary>
    [AddedLater]
    public double? AicRegimes { get; init; }
}

/// <summary>How a fit ended. An unconverged model is still used.</summary>
internal enum FitStatus
{
    Ok,
    Unconverged,
    Failed,

    /// <summary>The series cannot serve the model, and the study allows for that.</summary>
    Skipped,
}
