namespace ModelHost.Smoothing;

/// <summary>Lets a fitter work in its own order of rows while the smoother sees ascending x.</summary>
internal sealed class SortedScatterplot(SortedPoints points, GuardedSmoother smoother, RandomSource random)
    : Scatterplot
{
    private PerturbationTrace Perturbation => field ??= new PerturbationTrace(points, smoother, random);

    public override void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        using Scratch sortedY = new(points.Count), sortedFit = new(points.Count);
        points.Sort(y, sortedY.Span);
        smoother.Smooth(sortedY.Span, smoothness, sortedFit.Span);
        points.Unsort(sortedFit.Span, fitted);
    }

    public override double DegreesOfFreedom(ReadOnlySpan<double> y, double smoothness) =>
        DegreesOfFreedom(y, smoothness, fitted: []);

    public override double DegreesOfFreedom(ReadOnlySpan<double> y, double smoothness, ReadOnlySpan<double> fitted) =>
        smoother.Trace(smoothness) ?? Perturbation.Estimate(y, smoothness, fitted);

    public override double? Trace(double smoothness) => smoother.Trace(smoothness);

    public override bool IsLinear(double smoothness) =>
        smoother.Trace(smoothness) is not null || Perturbation.IsLinear(smoothness);

    public override SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness)
    {
        using var sortedY = new Scratch(points.Count);
        points.Sort(y, sortedY.Span);
        return smoother.Parameter(sortedY.Span, smoothness) ?? base.Parameter(y, smoothness);
    }

    public override bool TryDifferentiate(ReadOnlySpan<double> y, double smoothness, Span<double> slopes)
    {
        if (!smoother.IsDifferentiable)
        {
            return false;
        }

        using var sortedY = new Scratch(points.Count);
        points.Sort(y, sortedY.Span);
        points.Unsort(smoother.Differentiate(sortedY.Span, smoothness), slopes);
        return true;
    }

    public override double[] StandardErrors(ReadOnlySpan<double> y, double smoothness)
    {
        using var sortedY = new Scratch(points.Count);
        points.Sort(y, sortedY.Span);
        double[] sorted = smoother.StandardErrors(sortedY.Span, smoothness), errors = new double[sorted.Length];
        if (sorted.Length > 0)
        {
            points.Unsort(sorted, errors);
        }

        return errors;
    }

    public override Curve Interpolate(ReadOnlySpan<double> fitted) => Interpolation.Through(points, fitted);
}
