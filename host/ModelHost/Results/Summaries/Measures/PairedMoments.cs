namespace ModelHost.Results;

/// <summary>Compares a model's values with a reference model's, on the replicates that both have.</summary>
internal sealed class PairedMoments
{
    private readonly RunningMoments own = new();
    private readonly RunningMoments reference = new();

    /// <summary>Of the model's value less the reference's.</summary>
    public RunningMoments Differences { get; } = new();

    /// <summary>The ratio of the means.</summary>
    public double? Ratio => own.Mean / reference.Mean is double ratio && double.IsFinite(ratio) ? ratio : null;

    /// <summary>
    /// By the delta method: the standard error of the mean of a - Rb, over the mean of b. Its variance follows
    /// from those of a, b and a - b.
    /// </summary>
    public double? RatioError =>
        (1 - Ratio) * (own.Variance - Ratio * reference.Variance) + Ratio * Differences.Variance is double variance
        && double.IsFinite(variance)
            ? Math.Sqrt(Math.Max(0, variance) / own.Count) / Math.Abs(reference.Mean!.Value)
            : null;

    public void Add(double value, double? other)
    {
        if (other is not null)
        {
            own.Add(value);
            reference.Add(other);
            Differences.Add(value - other);
        }
    }
}
