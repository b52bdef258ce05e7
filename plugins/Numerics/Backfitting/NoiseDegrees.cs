using System.Collections.Concurrent;

namespace ModelHost.Numerics;

/// <summary>
/// What each block's smoother spends on one draw of white noise as large as a response: the covariance of the noise
/// with its smooth. That takes one smooth and serves every fit of the response, but is rough: its standard error is
/// about the root of twice itself.
/// </summary>
internal sealed class NoiseDegrees(BackfittingDesign design, ReadOnlyMemory<double> response)
{
    private readonly Lazy<double[]> noise = new(() => Draw(response.Span));
    private readonly ConcurrentDictionary<(int Block, double Level), Lazy<double>> known = new();

    public double Of(int block, double level) =>
        known.GetOrAdd((block, level), _ => new(() => Measure(design.Smoothers[block]!, level))).Value;

    private double Measure(IBlockSmoother smoother, double level)
    {
        double[] y = noise.Value, smooth = GC.AllocateUninitializedArray<double>(y.Length);
        smoother.Smooth(y, new Setting(Shape.Curve, level), smooth);
        return y.Length * Vectors.Dot(y, smooth) / Vectors.SumOfSquares(y);
    }

    private static double[] Draw(ReadOnlySpan<double> response)
    {
        double size = Vectors.StandardDeviation(response) is > 0 and var deviation ? deviation : 1;

        // A stream of its own, since data that were drawn from the same one would not be independent of it.
        RandomSource random = new RandomSource(0).Derive(nameof(NoiseDegrees));
        double[] values = new double[response.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = size * random.NextNormal();
        }

        return values;
    }
}
