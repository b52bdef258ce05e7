namespace ModelHost.Tables;

/// <summary>A point of the normal probability plot of a model's residuals.</summary>
[Table("quantiles")]
internal sealed class QuantileRow : Row
{
    /// <summary>The standard normal quantile at the residual's rank.</summary>
    public required double Normal { get; init; }

    /// <summary>The residual, in standard deviations from the mean.</summary>
    public required double Residual { get; init; }
}
