using MathNet.Numerics.Statistics;

namespace ModelHost.Numerics;

/// <summary>Where a robust loss stops counting residuals by their squares.</summary>
internal static class ResidualScale
{
    // Huber's constant, which keeps 95% of the efficiency of least squares when the noise is Gaussian.
    private const double HuberConstant = 1.345;

    // The median size of a standard normal value.
    private const double NormalMedianSize = 0.6745;

    // When most residuals are 0 their median is too. This share of their mean size then stands in for it.
    private const double LeastShare = 1e-9;

    /// <summary>
    /// The size beyond which a residual counts linearly. The absolute loss has its corner rounded off over the
    /// smallest residuals, since its curvature must be estimated. Their share falls as the cube root of the rows,
    /// which is Hall and Sheather's (1988) rate.
    /// </summary>
    public static double Threshold(Loss loss, ReadOnlySpan<double> residuals)
    {
        double[] sizes = new double[residuals.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Math.Abs(residuals[i]);
        }

        double least = LeastShare * Vectors.Mean(sizes);
        return Math.Max(least, loss == Loss.Huber
            ? HuberConstant * ArrayStatistics.MedianInplace(sizes) / NormalMedianSize
            : ArrayStatistics.QuantileInplace(sizes, Math.Min(0.5, 2 / Math.Cbrt(sizes.Length))));
    }

    /// <summary>The share of the residuals within a threshold, which is the mean curvature of the loss.</summary>
    public static double ShareWithin(double threshold, ReadOnlySpan<double> residuals)
    {
        int within = 0;
        foreach (double residual in residuals)
        {
            within += Math.Abs(residual) <= threshold ? 1 : 0;
        }

        return (double)within / residuals.Length;
    }

    /// <summary>The root of each row's weight: 1 within the threshold, and threshold / |residual| beyond.</summary>
    public static double[] RootWeights(double threshold, ReadOnlySpan<double> residuals)
    {
        double[] roots = new double[residuals.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            roots[i] = Math.Abs(residuals[i]) <= threshold ? 1 : Math.Sqrt(threshold / Math.Abs(residuals[i]));
        }

        return roots;
    }
}
