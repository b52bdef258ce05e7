using System.Collections.Concurrent;

namespace ModelHost.Smoothing;

/// <summary>
/// Degrees of freedom for a smoother that does not state them: how far the fit follows a perturbation of y. The steps
/// are as large as the noise, not infinitesimal, so that a smoother also pays for the choices it makes from the data.
/// The probes are fixed by the seed, so the result depends on nothing but x, y and the smoothness.
/// </summary>
internal sealed class PerturbationTrace(SortedPoints points, GuardedSmoother smoother, RandomSource random)
{
    // Eight probes leave an error of a few percent.
    private const int ProbeCount = 8;

    // A linear smoother's trace is worked out only once per smoothness, so it can afford more.
    private const int LinearProbeCount = 16;

    private readonly Probes probes = new(ProbeCount, points.Count, random);
    private readonly double[] noiseScales = points.IsWeighted ? NoiseScales(points.Weights) : points.Weights;

    // Lazy, so that threads which meet at one smoothness do not each call the smoother.
    private readonly ConcurrentDictionary<double, Lazy<double>> linearTraces = new();
    private readonly ConcurrentDictionary<double, Lazy<bool>> linearities = new();

    /// <summary>The degrees of freedom of smoothing y.</summary>
    /// <param name="y">In the caller's order of rows.</param>
    /// <param name="smoothness">The smoother's level.</param>
    /// <param name="fitted">The smooth of y in the same order, or empty if it is yet to be made.</param>
    public double Estimate(ReadOnlySpan<double> y, double smoothness, ReadOnlySpan<double> fitted)
    {
        // Perturbing y suits any smoother, so one that is not linear at its middle level is not tested at the others.
        double trace = IsLinear(smoother.MiddleLevel) && IsLinear(smoothness)
            ? linearTraces.GetOrAdd(smoothness, level => new(() => LinearTrace(level))).Value
            : NonlinearTrace(y, smoothness, fitted);
        return Math.Clamp(trace, 1, points.DistinctCount);
    }

    public bool IsLinear(double smoothness) =>
        linearities.GetOrAdd(smoothness, level => new(() => IsAdditive(level))).Value;

    private double LinearTrace(double smoothness)
    {
        double[] zero = new double[points.Count];
        return Follow(new Probes(LinearProbeCount, points.Count, random), zero, zero, step: 1, smoothness);
    }

    private double NonlinearTrace(ReadOnlySpan<double> y, double smoothness, ReadOnlySpan<double> fitted)
    {
        using Scratch sortedY = new(points.Count), fit = new(points.Count);
        points.Sort(y, sortedY.Span);
        if (fitted.IsEmpty)
        {
            smoother.Smooth(sortedY.Span, smoothness, fit.Span);
        }
        else
        {
            points.Sort(fitted, fit.Span);
        }

        return Follow(probes, sortedY.Span, fit.Span, NoiseLevel(sortedY.Span, fit.Span), smoothness);
    }

    // The sum over probes of z'(S(y + step z) - S(y)) / step, on the scale where all points are equally noisy.
    private double Follow(Probes set, ReadOnlySpan<double> y, ReadOnlySpan<double> fit, double step, double smoothness)
    {
        int n = points.Count;
        using Scratch first = new(n), second = new(n), third = new(n);
        Span<double> z = first.Span, moved = second.Span, movedFit = third.Span;
        double sum = 0;
        for (int probe = 0; probe < set.Count; probe++)
        {
            set.Write(probe, z);
            for (int i = 0; i < n; i++)
            {
                moved[i] = y[i] + step * noiseScales[i] * z[i];
            }

            smoother.Smooth(moved, smoothness, movedFit);
            for (int i = 0; i < n; i++)
            {
                sum += z[i] * (movedFit[i] - fit[i]) / noiseScales[i];
            }
        }

        return sum / step;
    }

    // Whether S(a + b) = S(a) + S(b) for noise a and a jump b with an outlier, which any adaptive rule would notice.
    private bool IsAdditive(double smoothness)
    {
        int n = points.Count;
        using Scratch first = new(n), second = new(n), third = new(n), fourth = new(n);
        Span<double> a = first.Span, b = second.Span, fitA = third.Span, fitB = fourth.Span;
        probes.Write(1, a);
        b[..(n / 3)].Clear();
        b[(n / 3)..].Fill(10);
        b[2 * n / 3] = 1000;
        smoother.Smooth(a, smoothness, fitA);
        smoother.Smooth(b, smoothness, fitB);
        for (int i = 0; i < n; i++)
        {
            a[i] += b[i];
            fitA[i] += fitB[i];
        }

        smoother.Smooth(a, smoothness, fitB);
        for (int i = 0; i < n; i++)
        {
            // Far above the rounding of values up to 1,000, and far below any change of rule.
            if (Math.Abs(fitB[i] - fitA[i]) > 1e-7)
            {
                return false;
            }
        }

        return true;
    }

    // The root mean square residual, kept clear of rounding error when the fit is exact.
    private double NoiseLevel(ReadOnlySpan<double> y, ReadOnlySpan<double> fit)
    {
        double squares = 0, largest = 0;
        for (int i = 0; i < y.Length; i++)
        {
            squares += (y[i] - fit[i]) * (y[i] - fit[i]) * points.Weights[i];
            largest = double.MaxNative(largest, Math.Abs(y[i]) / noiseScales[i]);
        }

        return largest == 0 ? 1 : Math.Max(Math.Sqrt(squares / y.Length), 1e-11 * largest);
    }

    private static double[] NoiseScales(double[] weights)
    {
        double[] scales = new double[weights.Length];
        for (int i = 0; i < scales.Length; i++)
        {
            scales[i] = 1 / Math.Sqrt(weights[i]);
        }

        return scales;
    }
}
