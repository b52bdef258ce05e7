using System.Buffers;

namespace ModelHost.Smoothing;

/// <summary>Lets a fitter work in its own order of rows while the smoother sees ascending x.</summary>
internal sealed class SortedScatterplot(SortedPoints points, GuardedSmoother smoother, RandomSource random)
    : Scatterplot
{
    private PerturbationTrace Perturbation => field ??= new PerturbationTrace(points, smoother, random);

    public override void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        int n = points.Count;
        double[] scratch = ArrayPool<double>.Shared.Rent(2 * n);
        Span<double> sortedY = scratch.AsSpan(0, n), sortedFit = scratch.AsSpan(n, n);
        points.Sort(y, sortedY);
        smoother.Smooth(sortedY, smoothness, sortedFit);
        points.Unsort(sortedFit, fitted);
        ArrayPool<double>.Shared.Return(scratch);
    }

    public override double DegreesOfFreedom(ReadOnlySpan<double> y, double smoothness) =>
        smoother.Trace(smoothness) ?? Perturbation.Estimate(y, smoothness);

    public override bool IsLinear(double smoothness) =>
        smoother.Trace(smoothness) is not null || Perturbation.IsLinear(smoothness);

    public override SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness)
    {
        double[] sortedY = new double[points.Count];
        points.Sort(y, sortedY);
        return smoother.Parameter(sortedY, smoothness) ?? base.Parameter(y, smoothness);
    }

    public override bool TryDifferentiate(ReadOnlySpan<double> y, double smoothness, Span<double> slopes)
    {
        if (!smoother.IsDifferentiable)
        {
            return false;
        }

        double[] sortedY = new double[points.Count];
        points.Sort(y, sortedY);
        points.Unsort(smoother.Differentiate(sortedY, smoothness), slopes);
        return true;
    }

    public override Curve Interpolate(ReadOnlySpan<double> fitted) => Interpolation.Through(points, fitted);
}
