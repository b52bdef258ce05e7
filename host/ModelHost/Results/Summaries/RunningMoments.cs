namespace ModelHost.Results;

/// <summary>
/// A running mean and spread, which pass over missing values. The mean is a plain sum over a count, so that a share of
/// 42 in 1,000 is 0.042.
/// </summary>
internal sealed class RunningMoments
{
    private double sum;
    private double squares;

    public int Count { get; private set; }

    /// <summary>Null until there is a value.</summary>
    public double? Mean => IfFinite(sum / Count);

    /// <summary>Null until there are two values.</summary>
    public double? Variance => Count > 1 ? IfFinite(Math.Max(0, squares) / (Count - 1)) : null;

    public double? StandardDeviation => Variance is double variance ? Math.Sqrt(variance) : null;

    /// <summary>The standard error of the mean: its Monte Carlo error, over the replicates of a simulation.</summary>
    public double? StandardError => StandardDeviation / Math.Sqrt(Count);

    /// <summary>The one value, if all are the same.</summary>
    public double? Constant => squares == 0 ? Mean : null;

    // Welford's update.
    public void Add(double? figure)
    {
        if (figure is double value)
        {
            double before = Count > 0 ? value - sum / Count : 0;
            sum += value;
            Count++;
            squares += before * (value - sum / Count);
        }
    }

    /// <summary>Counts an event as 1 or 0, so that the mean is its share.</summary>
    public void Add(bool holds) => Add(holds ? 1 : 0);

    /// <summary>Counts whether a test rejects at a level, if it has a p-value.</summary>
    public void AddRejection(double? pValue, double level) => Add(pValue is null ? null : pValue < level ? 1 : 0);

    private static double? IfFinite(double value) => double.IsFinite(value) ? value : null;
}
