namespace ModelHost.Abstractions;

/// <summary>A scatterplot smoother. This one method is all that a smoother needs to work in every fitter.</summary>
/// <remarks>
/// The host supplies the rest: the choice of smoothness, degrees of freedom (by seeded perturbation), one value per
/// tied x, interpolation, extrapolation and saving. For speed or inference add any of <see cref="ITunedSmoother"/>,
/// <see cref="IPreparingSmoother"/>, <see cref="IBasisSmoother"/> and <see cref="IDifferentiableSmoother"/>.
/// </remarks>
public interface ISmoother
{
    /// <summary>Estimates the mean of y at each x.</summary>
    /// <param name="x">Finite and ascending, with at least three distinct values. There may be ties.</param>
    /// <param name="y">Finite, one per x.</param>
    /// <param name="weights">Positive, one per x, with a mean of 1.</param>
    /// <param name="smoothness">From 0, the roughest fit of any use, to 1, the smoothest.</param>
    /// <returns>One finite value per x. Anything else fails the model, with the smoother's name.</returns>
    double[] Smooth(ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness);
}

/// <summary>A smoother that says which smoothness values are worth trying.</summary>
public interface ITunedSmoother : ISmoother
{
    /// <summary>
    /// Ascending values from 0 to 1. Give a single one if the smoother tunes itself or an option has fixed it.
    /// </summary>
    IReadOnlyList<double> Levels { get; }
}

/// <summary>A smoother that estimates slopes, which lets index models take Gauss-Newton steps.</summary>
public interface IDifferentiableSmoother : ISmoother
{
    /// <summary>The slope of the smooth at each x. The arguments are those of <see cref="ISmoother.Smooth"/>.</summary>
    double[] Differentiate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness);
}

/// <summary>A smoother that gives the bands of its own curves, in place of those that the host supplies.</summary>
public interface IStandardErrorSmoother : ISmoother
{
    /// <summary>
    /// The standard error of the smooth at each x, or an empty array to leave them to the host. The arguments are those
    /// of <see cref="ISmoother.Smooth"/>.
    /// </summary>
    double[] StandardErrors(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness);
}
