using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Abstractions;

/// <summary>The forecast of one target at one step: simulated paths, or the few figures that a file gives.</summary>
public readonly ref struct Prediction
{
    private readonly ReadOnlySpan<double> sorted;
    private readonly IReadOnlyDictionary<double, Interval>? intervals;
    private readonly bool isDiscrete;

    /// <summary>A forecast by paths that were run with shocks.</summary>
    /// <param name="sortedPaths">The value of each path, in ascending order. There is at least one.</param>
    public Prediction(ReadOnlySpan<double> sortedPaths)
        : this(sortedPaths, hasNoise: true)
    {
    }

    /// <summary>A forecast by paths.</summary>
    /// <param name="sortedPaths">The value of each path, in ascending order. There is at least one.</param>
    /// <param name="hasNoise">False if the paths were run without shocks, and so say nothing of the spread.</param>
    public Prediction(ReadOnlySpan<double> sortedPaths, bool hasNoise)
        : this(sortedPaths, hasNoise, isDiscrete: false)
    {
    }

    private Prediction(ReadOnlySpan<double> sortedPaths, bool hasNoise, bool isDiscrete)
    {
        this.isDiscrete = isDiscrete;
        ArgumentOutOfRangeException.ThrowIfZero(sortedPaths.Length);
        sorted = sortedPaths;
        HasSpread = hasNoise && sortedPaths.Length > 1;
        Median = Interpolate(0.5);

        // The mean of a symmetric sample is its median, which the sum misses by its rounding.
        double mean = MeanOf(sortedPaths), rounding = 1e-13 * (sorted[^1] - sorted[0]) + 1e-15 * Math.Abs(Median);
        Mean = Math.Abs(mean - Median) <= rounding ? Median : mean;
    }

    /// <summary>A forecast without paths.</summary>
    /// <param name="mean">Its mean.</param>
    /// <param name="median">Its median.</param>
    /// <param name="intervals">Its central intervals, by their levels in percent.</param>
    public Prediction(double mean, double median, IReadOnlyDictionary<double, Interval> intervals)
    {
        (Mean, Median, this.intervals) = (mean, median, intervals);
        HasSpread = intervals.Count > 0;
    }

    /// <summary>The mean.</summary>
    public double Mean { get; }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>False for a point forecast, such as a single path.</summary>
    public bool HasSpread { get; }

    /// <summary>False for a forecast that was imported from a file.</summary>
    public bool HasPaths => !sorted.IsEmpty;

    /// <summary>The value of each path, in ascending order.</summary>
    /// <exception cref="NotSupportedException">
    /// There are none. A score need not catch this: the host leaves that forecast without the score.
    /// </exception>
    public ReadOnlySpan<double> Paths => HasPaths ? sorted : throw new NotSupportedException("there are no paths");

    /// <summary>A forecast by paths of whole numbers. Each of its quantiles is the value of some path.</summary>
    /// <param name="sortedPaths">The value of each path, in ascending order. There is at least one.</param>
    public static Prediction Discrete(ReadOnlySpan<double> sortedPaths) =>
        new(sortedPaths, hasNoise: true, isDiscrete: true);

    /// <summary>
    /// The quantile at a probability from 0 to 1. Without paths it is null, except at the median and at the ends of
    /// the intervals.
    /// </summary>
    public double? Quantile(double probability)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(probability);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(probability, 1);
        return HasPaths ? Interpolate(probability)
            : probability == 0.5 ? Median
            : probability < 0.5 ? Central(100 - 200 * probability)?.From
            : Central(200 * probability - 100)?.To;
    }

    /// <summary>The central interval at a level in percent; null if the forecast has none at that level.</summary>
    public Interval? Central(double percent)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(percent);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(percent, 100);

        // Rounding makes 100 times 0.57 the same level as 57.
        double level = Math.Round(percent, 10);
        return !HasSpread ? null
            : HasPaths ? new Interval(Interpolate((100 - level) / 200), Interpolate((100 + level) / 200))
            : intervals!.TryGetValue(level, out Interval given) ? given
            : null;
    }

    // Summing the distances from the lowest keeps the digits of a narrow forecast far from zero.
    private static double MeanOf(ReadOnlySpan<double> sorted)
    {
        ReadOnlySpan<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(sorted);
        Vector<double> sums = Vector<double>.Zero, lowest = new(sorted[0]);
        foreach (Vector<double> block in blocks)
        {
            sums += block - lowest;
        }

        double sum = Vector.Sum(sums);
        foreach (double value in sorted[(blocks.Length * Vector<double>.Count)..])
        {
            sum += value - sorted[0];
        }

        return sorted[0] + sum / sorted.Length;
    }

    // Linear between order statistics, as R's quantile does by default.
    private double Interpolate(double probability)
    {
        double position = probability * (sorted.Length - 1);
        position = isDiscrete ? Math.Round(position) : position;
        int below = (int)position;
        return sorted[below] + (position - below) * (sorted[Math.Min(below + 1, sorted.Length - 1)] - sorted[below]);
    }
}
