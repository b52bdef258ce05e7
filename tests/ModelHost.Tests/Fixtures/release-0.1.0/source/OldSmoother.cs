using ModelHost.Abstractions;

[Smoother("old-smoother", "A weighted mean of the nearest points.")]
public sealed class OldSmoother : ISmoother
{
    // x is ascending and may have ties, and the weights are positive. Smoothness runs from 0 (rough) to 1.
    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        int reach = 2 + (int)(x.Length * (0.03 + 0.4 * smoothness * smoothness));
        double[] fitted = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            double sum = 0, total = 0;
            for (int j = Math.Max(0, i - reach + 1); j < Math.Min(x.Length, i + reach); j++)
            {
                double weight = weights[j] * (reach - Math.Abs(j - i));
                sum += weight * y[j];
                total += weight;
            }

            fitted[i] = sum / total;
        }

        return fitted;
    }
}
