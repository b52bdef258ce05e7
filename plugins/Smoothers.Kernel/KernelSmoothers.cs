using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Smoothers.Kernel;

public sealed record KernelOptions : PluginOptions
{
    [Description("The kernel's standard deviation, in standard deviations of x. Left out, it is chosen.")]
    [Range(0.001, 100.0)]
    public double? Bandwidth { get; init; }
}

/// <summary>A polynomial fitted at each x by least squares with Gaussian weights.</summary>
public abstract class LocalPolynomial(KernelOptions options, bool sloped) : IPreparingSmoother, ITunedSmoother
{
    // At 300 rows, neighbouring bandwidths differ by 30%.
    private const int LevelCount = 13;

    public IReadOnlyList<double> Levels { get; } =
        options.Bandwidth is null ? [.. Enumerable.Range(0, LevelCount).Select(i => i / (LevelCount - 1.0))] : [0.5];

    public IPreparedSmoother Prepare(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights) =>
        new PreparedKernel(x, weights, options.Bandwidth, sloped);

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
        Fit(x, y, weights, smoothness, Estimand.Level);

    private protected double[] Fit(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness, Estimand what)
    {
        double[] result = new double[x.Length];
        new PreparedKernel(x.ToArray(), weights.ToArray(), options.Bandwidth, sloped).Fit(y, smoothness, what, result);
        return result;
    }
}

[Smoother("kernel", "Nadaraya-Watson: a local mean with Gaussian weights.")]
public sealed class KernelSmoother(KernelOptions options) : LocalPolynomial(options, sloped: false);

[Smoother("local-linear", "A local straight line with Gaussian weights.")]
public sealed class LocalLinearSmoother(KernelOptions options)
    : LocalPolynomial(options, sloped: true), IDifferentiableSmoother
{
    /// <summary>The slope of each local line.</summary>
    public double[] Differentiate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness) =>
        Fit(x, y, weights, smoothness, Estimand.Slope);
}
