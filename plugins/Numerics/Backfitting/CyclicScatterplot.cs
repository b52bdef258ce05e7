namespace ModelHost.Numerics;

/// <summary>Makes any smoother cyclic: the points are repeated a period to each side, and the middle is kept.</summary>
internal sealed class CyclicScatterplot : Scatterplot
{
    private readonly Scatterplot thrice;

    /// <param name="smoother">The smoother.</param>
    /// <param name="x">Values from 0 up to the period.</param>
    /// <param name="weights">One for each, or empty.</param>
    /// <param name="period">The length of the cycle.</param>
    public CyclicScatterplot(
        HostedSmoother smoother, ReadOnlySpan<double> x, ReadOnlySpan<double> weights, double period)
    {
        double[] all = Repeat(x);
        Vectors.Standardize(x, period, 1, all);
        Vectors.Standardize(x, -period, 1, all.AsSpan(2 * x.Length));
        thrice = smoother.Prepare(all, Repeat(weights));
    }

    public override void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        double[] all = Repeat(y);
        thrice.Smooth(all, smoothness, all);
        all.AsSpan(y.Length, y.Length).CopyTo(fitted);
    }

    // The middle has a third of the trace, less its share of what the two loose ends add, which is about 1.
    public override double DegreesOfFreedom(ReadOnlySpan<double> y, double smoothness) =>
        Math.Max(1, (thrice.DegreesOfFreedom(Repeat(y), smoothness) - 1) / 3);

    public override bool IsLinear(double smoothness) => thrice.IsLinear(smoothness);

    public override SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness) =>
        thrice.Parameter(Repeat(y), smoothness);

    public override bool TryDifferentiate(ReadOnlySpan<double> y, double smoothness, Span<double> slopes) => false;

    public override Curve Interpolate(ReadOnlySpan<double> fitted) => thrice.Interpolate(Repeat(fitted));

    private static double[] Repeat(ReadOnlySpan<double> values) => [.. values, .. values, .. values];
}
