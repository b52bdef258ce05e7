namespace ModelHost.Abstractions;

/// <summary>A smoother as a fitter sees it: the plugin, completed by the host with all that it leaves out.</summary>
public abstract class HostedSmoother
{
    /// <summary>The smoother's name in the study.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// The plugin itself, to ask whether it has an optional interface such as <see cref="IBasisSmoother"/>.
    /// </summary>
    public abstract ISmoother Plugin { get; }

    /// <summary>The smoothness values that a selector should compare, from rough to smooth.</summary>
    public abstract IReadOnlyList<double> Levels { get; }

    /// <summary>Sorts and prepares one x for any number of smooths.</summary>
    /// <param name="x">Finite values in any order, at least three of them distinct.</param>
    /// <param name="weights">Positive weights, or empty for equal ones.</param>
    public abstract Scatterplot Prepare(ReadOnlySpan<double> x, ReadOnlySpan<double> weights = default);
}

/// <summary>
/// A smoother bound to one x. Every span is in the caller's order of rows, results are finite and equal at tied x,
/// and several threads may use it at once.
/// </summary>
public abstract class Scatterplot
{
    /// <summary>Smooths <paramref name="y"/>. The two spans may be the same.</summary>
    public abstract void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted);

    /// <summary>
    /// The degrees of freedom of smoothing <paramref name="y"/>, the constant included: exact and free for an
    /// <see cref="ILinearSmoother"/>, and otherwise at the cost of a few smooths.
    /// </summary>
    public abstract double DegreesOfFreedom(ReadOnlySpan<double> y, double smoothness);

    /// <summary>The same, given the smooth of <paramref name="y"/>, which saves making it again.</summary>
    public virtual double DegreesOfFreedom(ReadOnlySpan<double> y, double smoothness, ReadOnlySpan<double> fitted) =>
        DegreesOfFreedom(y, smoothness);

    /// <summary>The degrees of freedom if the smoother states them, which holds for any y; otherwise null.</summary>
    public virtual double? Trace(double smoothness) => null;

    /// <summary>Whether the smooth is a linear function of y, as a kernel's is and a running median's is not.</summary>
    public virtual bool IsLinear(double smoothness) => false;

    /// <summary>The smoother's own name and figure for a smoothness, or else the smoothness itself.</summary>
    public virtual SmoothingParameter Parameter(ReadOnlySpan<double> y, double smoothness) =>
        new(nameof(smoothness), smoothness);

    /// <summary>Writes the smooth's slope at each x, or returns false if the smoother gives no derivative.</summary>
    public abstract bool TryDifferentiate(ReadOnlySpan<double> y, double smoothness, Span<double> slopes);

    /// <summary>The smoother's own standard error at each x, or an empty array if it gives none.</summary>
    public virtual double[] StandardErrors(ReadOnlySpan<double> y, double smoothness) => [];

    /// <summary>The curve that passes through fitted values, one per x, and can be evaluated anywhere.</summary>
    public abstract Curve Interpolate(ReadOnlySpan<double> fitted);
}
