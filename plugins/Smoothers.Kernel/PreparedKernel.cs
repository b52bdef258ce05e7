using System.Collections.Concurrent;
using ModelHost.Numerics;

namespace ModelHost.Smoothers.Kernel;

/// <summary>Local fits on one x at one bandwidth.</summary>
internal interface ILocalFit
{
    double Trace { get; }

    /// <summary>Replaces y by the level or slope of the local fit at each x.</summary>
    void Fit(Span<double> y, Estimand what);
}

/// <summary>Turns smoothness into bandwidth, and keeps the work on x for each bandwidth that is used.</summary>
internal sealed class PreparedKernel : ILinearSmoother, IParameterizedSmoother
{
    // Up to here the sums over all pairs of points cost no more than binning.
    public const int MostExactPoints = 60;

    // A search over smoothness that never repeats itself must not fill the memory.
    private const int MostKept = 32;

    private readonly ReadOnlyMemory<double> x;
    private readonly ReadOnlyMemory<double> weights;
    private readonly bool sloped;
    private readonly double deviation;
    private readonly double narrowest;
    private readonly double widest;
    private readonly ConcurrentDictionary<double, ILocalFit> fits = new(concurrencyLevel: 1, capacity: 7);

    public PreparedKernel(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights, double? bandwidth, bool sloped)
    {
        this.x = x;
        this.weights = weights;
        this.sloped = sloped;
        deviation = Vectors.StandardDeviation(x.Span);
        if (bandwidth is double fixedBandwidth)
        {
            narrowest = widest = fixedBandwidth * deviation;
            return;
        }

        // Silverman's scale, which outliers do not inflate. Quartiles that differ only by rounding count as tied.
        double quartiles = Spread(x.Span, 0.25) / 1.349;
        double scale = quartiles > 1e-10 * Spread(x.Span, 0.02) ? Math.Min(deviation, quartiles) : deviation;

        // From a quarter of the usual rule of thumb to a kernel that spans the data.
        narrowest = 0.25 * scale * Math.Pow(x.Length, -0.2);
        widest = 2 * Math.Min(deviation, 10 * scale);
    }

    public double DegreesOfFreedom(double smoothness) => FitAt(Bandwidth(smoothness)).Trace;

    public SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness) =>
        new("bandwidth", Bandwidth(smoothness) / deviation);

    public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted) =>
        Fit(y, smoothness, Estimand.Level, fitted);

    public void Fit(ReadOnlySpan<double> y, double smoothness, Estimand what, Span<double> result)
    {
        // The sums keep more digits of a y that is near zero.
        double level = y[y.Length / 2], bandwidth = Bandwidth(smoothness);
        Vectors.Standardize(y, level, 1, result);
        FitAt(bandwidth).Fit(result, what);
        (double centre, double scale) = what == Estimand.Level ? (-level, 1.0) : (0.0, 1 / bandwidth);
        Vectors.Standardize(result, centre, scale, result);
    }

    // The range of x without this share of the points at each end.
    private static double Spread(ReadOnlySpan<double> x, double trim) =>
        x[^((int)(trim * x.Length) + 1)] - x[(int)(trim * x.Length)];

    private double Bandwidth(double smoothness) => narrowest * Math.Pow(widest / narrowest, smoothness);

    private ILocalFit FitAt(double bandwidth)
    {
        if (fits.TryGetValue(bandwidth, out ILocalFit? fit))
        {
            return fit;
        }

        if (fits.Count >= MostKept)
        {
            fits.Clear();
        }

        return fits[bandwidth] = x.Length <= MostExactPoints
            ? new ExactFit(x.Span, weights.Span, bandwidth, sloped)
            : new BinnedFit(x, weights, bandwidth, sloped);
    }
}
