namespace ModelHost.Smoothing;

/// <summary>A smoother held at one level, for a model's <c>smoothness</c>.</summary>
internal sealed class FixedSmoothness(HostedSmoother smoother, double level) : HostedSmoother
{
    public override string Name => smoother.Name;

    /// <summary>It hides any basis, from which a fitter would choose the smoothness for itself.</summary>
    public override ISmoother Plugin { get; } =
        smoother.Plugin is IBasisSmoother ? new WithoutBasis(smoother.Plugin) : smoother.Plugin;

    public override IReadOnlyList<double> Levels { get; } = [level];

    public override Scatterplot Prepare(ReadOnlySpan<double> x, ReadOnlySpan<double> weights = default) =>
        smoother.Prepare(x, weights);

    private sealed class WithoutBasis(ISmoother plugin) : ISmoother
    {
        public double[] Smooth(
            ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
            plugin.Smooth(x, y, weights, smoothness);
    }
}
