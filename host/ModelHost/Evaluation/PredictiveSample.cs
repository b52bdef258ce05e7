using System.Runtime.CompilerServices;

namespace ModelHost.Evaluation;

/// <summary>The predictive distribution of one target at one step, as a sorted sample.</summary>
internal readonly ref struct PredictiveSample(ReadOnlySpan<double> sorted, bool hasNoise = true)
{
    private readonly ReadOnlySpan<double> sorted = sorted;

    public ForecastSummary Summarize()
    {
        double sum = 0;
        foreach (double value in sorted)
        {
            sum += value - sorted[0];
        }

        // Paths without noise say nothing of the spread, so they get no interval rather than a false one.
        bool spread = hasNoise && sorted.Length > 1;
        return new ForecastSummary(
            sorted[0] + sum / sorted.Length,
            Quantile(0.5),
            spread ? new Interval(Quantile(0.1), Quantile(0.9)) : null,
            spread ? new Interval(Quantile(0.025), Quantile(0.975)) : null);
    }

    /// <summary>The continuous ranked probability score, E|X - y| - E|X - X'| / 2, in one pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Crps(double actual)
    {
        double sum = 0;
        for (int i = 0; i < sorted.Length; i++)
        {
            sum += (sorted[i] - actual) * ((actual < sorted[i] ? sorted.Length : 0) - i - 0.5);
        }

        return 2 * sum / sorted.Length / sorted.Length;
    }

    // Linear between order statistics, as R's quantile does by default.
    private double Quantile(double probability)
    {
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        return sorted[below] + (position - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }
}
