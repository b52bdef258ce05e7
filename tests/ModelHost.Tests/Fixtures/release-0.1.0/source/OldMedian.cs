using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MathNet.Numerics.Statistics;
using ModelHost.Abstractions;

public sealed record OldMedianOptions : PluginOptions
{
    [Description("How many points to take on each side.")]
    [Range(1, 1000)]
    public int HalfWidth { get; init; } = 15;
}

// In a study: smoother: {use: old-median, half-width: [10, 20]}
[Smoother("old-median", "The median of the nearest points.")]
public sealed class OldMedian(OldMedianOptions options) : ITunedSmoother
{
    public IReadOnlyList<double> Levels => [0.5];

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        double[] fitted = new double[y.Length];
        for (int i = 0; i < y.Length; i++)
        {
            int start = Math.Max(0, i - options.HalfWidth), end = Math.Min(y.Length, i + options.HalfWidth + 1);
            fitted[i] = y[start..end].ToArray().Median();
        }

        return fitted;
    }
}
