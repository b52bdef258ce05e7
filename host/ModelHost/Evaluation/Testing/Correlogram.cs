using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Evaluation;

/// <summary>
/// Sample correlations of a series over lags. A hole counts as the mean, which keeps the autocorrelations those of some
/// stationary process, so that the partial ones exist.
/// </summary>
internal sealed class Correlogram
{
    // From the mean, and scaled to a sum of squares of 1.
    private readonly double[] deviations;

    public Correlogram(ReadOnlySpan<double> series)
    {
        // Measuring from a value of the series leaves a constant one exactly 0.
        double origin = double.NaN, sum = 0;
        foreach (double value in series)
        {
            origin = double.IsNaN(origin) ? value : origin;
            (sum, Count) = double.IsNaN(value) ? (sum, Count) : (sum + (value - origin), Count + 1);
        }

        double mean = sum / Count;
        deviations = new double[series.Length];
        for (int t = 0; t < series.Length; t++)
        {
            deviations[t] = double.IsNaN(series[t]) ? 0 : series[t] - origin - mean;
        }

        double scale = 1 / Math.Sqrt(Dot(deviations, deviations));
        Varies = scale > 0 && double.IsFinite(scale);
        foreach (ref double deviation in deviations.AsSpan())
        {
            deviation *= scale;
        }
    }

    /// <summary>The values that were observed.</summary>
    public int Count { get; }

    /// <summary>False for a constant series, which has no correlations.</summary>
    public bool Varies { get; }

    /// <summary>The partial autocorrelations from those at lags 1 and up, by the Durbin-Levinson recursion.</summary>
    public static double[] Partials(double[] autocorrelations)
    {
        double[] partials = new double[autocorrelations.Length], weights = [];
        double variance = 1;
        for (int order = 0; order < partials.Length; order++)
        {
            double[] shorter = weights;
            double partial = autocorrelations[order];
            for (int j = 0; j < order; j++)
            {
                partial -= shorter[j] * autocorrelations[order - 1 - j];
            }

            partials[order] = partial /= variance;
            weights = [.. shorter, partial];
            for (int j = 0; j < order; j++)
            {
                weights[j] -= partial * shorter[order - 1 - j];
            }

            variance *= 1 - partial * partial;
        }

        return partials;
    }

    /// <summary>Those at lags 1 to <paramref name="lags"/>.</summary>
    public double[] Autocorrelations(int lags) => [.. Enumerable.Range(1, lags).Select(lag => With(this, lag))];

    /// <summary>The correlation with another series of the same rows, <paramref name="lag"/> rows earlier.</summary>
    public double With(Correlogram earlier, int lag) => Dot(deviations.AsSpan(lag), earlier.deviations);

    /// <summary>The standard error of an autocorrelation of noise whose variance may change (Taylor 1984).</summary>
    public double RobustError(int lag)
    {
        double[] squares = Array.ConvertAll(deviations, deviation => deviation * deviation);
        return Math.Sqrt(Dot(squares.AsSpan(lag), squares));
    }

    // TensorPrimitives.Dot would run unoptimised for much of a short study.
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        Vector<double> sums = Vector<double>.Zero;
        for (int block = 0; block < xs.Length; block++)
        {
            sums += xs[block] * ys[block];
        }

        double sum = Vector.Sum(sums);
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}
