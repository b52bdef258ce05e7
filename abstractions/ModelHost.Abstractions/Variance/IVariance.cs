namespace ModelHost.Abstractions;

/// <summary>Estimates the scale of a model's next error, given the past. Any fitter takes any variance.</summary>
public interface IVariance
{
    /// <summary>Fits the scale to the residuals of one target.</summary>
    /// <param name="residuals">What the fitter left, and the rows that it belongs to.</param>
    /// <param name="target">Which target.</param>
    /// <param name="context">The model's smoother and criteria. The loss is always squared.</param>
    /// <exception cref="ModelException">These residuals cannot be fitted. Only this model fails.</exception>
    FittedVariance Fit(Residuals residuals, int target, FitContext context);

    /// <summary>
    /// Restores a predictor that this variance made, usually as <c>saved.Read&lt;MyScale&gt;()</c>.
    /// </summary>
    IScalePredictor Load(SavedPredictor saved);
}

/// <summary>The immutable result of fitting a variance.</summary>
/// <param name="Predictor">The fitted scale, which is what gets saved.</param>
/// <param name="Scales">
/// The conditional standard deviation at each row of the residuals. Forecasters resample, and tests examine, the
/// residuals divided by these.
/// </param>
/// <param name="Describe">
/// Gives the coefficients, curves, findings and messages to add to the target's own, and the degrees of freedom spent
/// beyond one constant variance. The host calls it at most once.
/// </param>
public sealed record FittedVariance(IScalePredictor Predictor, ReadOnlyMemory<double> Scales, Func<Equation> Describe);

/// <summary>
/// A fitted scale. Write it as an immutable record, which is saved as an <see cref="IPredictor"/> is.
/// </summary>
public interface IScalePredictor
{
    /// <summary>How many of the latest errors <see cref="Start"/> needs.</summary>
    int Memory { get; }

    /// <summary>Starts a batch of paths at one origin. Called from several threads at once.</summary>
    /// <param name="errors">
    /// The one-step errors up to the origin, oldest first: at most <see cref="Memory"/>, and NaN where one is unknown.
    /// </param>
    /// <param name="count">The number of paths.</param>
    IScaleFilter Start(ReadOnlySpan<double> errors, int count);
}

/// <summary>
/// Follows the scale along a batch of paths. The host calls the two methods in turn, from one thread.
/// </summary>
public interface IScaleFilter
{
    /// <summary>Writes the conditional standard deviation of the next error of each path.</summary>
    void Predict(Histories histories, Span<double> scales);

    /// <summary>Takes in the error that each path then drew.</summary>
    void Update(ReadOnlySpan<double> errors);
}
