using ModelHost.Numerics;

namespace ModelHost.Smoothers.Kernel;

/// <summary>The textbook sums over every pair of points.</summary>
internal sealed class ExactFit : ILocalFit
{
    // In bandwidths. Beyond it the kernel is below 1e-31, and would soon be subnormal and slow.
    private const double Reach = 12;

    private readonly bool sloped;
    private readonly LocalMoments[] moments;

    // Row i holds K w, and K w d, for every point as seen from point i.
    private readonly double[] kernel;
    private readonly double[] tilted;

    public ExactFit(ReadOnlySpan<double> x, ReadOnlySpan<double> weights, double bandwidth, bool sloped)
    {
        int n = x.Length;
        this.sloped = sloped;
        moments = new LocalMoments[n];
        kernel = new double[n * n];
        tilted = sloped ? new double[n * n] : [];
        for (int i = 0; i < n; i++)
        {
            double s0 = 0, s1 = 0, s2 = 0;
            for (int j = 0; j < n; j++)
            {
                double d = (x[j] - x[i]) / bandwidth;
                double weight = Math.Abs(d) < Reach ? weights[j] * Math.Exp(-0.5 * d * d) : 0;
                kernel[i * n + j] = weight;
                s0 += weight;
                if (sloped)
                {
                    tilted[i * n + j] = weight * d;
                    s1 += weight * d;
                    s2 += weight * d * d;
                }
            }

            moments[i] = new LocalMoments(s0, s1, s2);
            Trace += moments[i].Line(weights[i], 0, Estimand.Level);
        }
    }

    public double Trace { get; }

    public void Fit(Span<double> y, Estimand what)
    {
        int n = y.Length;
        Span<double> given = stackalloc double[n];
        y.CopyTo(given);
        for (int i = 0; i < n; i++)
        {
            double t0 = Vectors.Dot(given, kernel.AsSpan(i * n, n));
            double t1 = sloped ? Vectors.Dot(given, tilted.AsSpan(i * n, n)) : 0;
            y[i] = moments[i].Line(t0, t1, what);
        }
    }
}
