namespace ModelHost.Abstractions;

/// <summary>Estimates a model from a design, with the smoother and selector that the study chose.</summary>
public interface IFitter
{
    /// <summary>Fits every target. The design holds nothing from after the last row to be fitted.</summary>
    /// <exception cref="ModelException">These data cannot be fitted. Only this model fails.</exception>
    FittedModel Fit(Design design, FitContext context);

    /// <summary>
    /// Restores a predictor that this fitter made, usually as <c>saved.Read&lt;MyPredictor&gt;()</c>.
    /// </summary>
    IPredictor Load(SavedPredictor saved);

    /// <summary>Says how much data a fit needs. The host asks before any fit, and refuses a shorter series.</summary>
    /// <exception cref="ModelException">The specification does not suit this fitter. The study is refused.</exception>
    DataNeeds Needs(Specification specification) => specification.RegressionNeeds();
}

/// <summary>The least data that a fit needs.</summary>
/// <param name="Memory">The longest lag, which costs as many rows at the start.</param>
/// <param name="Rows">The fewest rows that must remain.</param>
public readonly record struct DataNeeds(int Memory, int Rows);

/// <summary>What the host lends to one fit.</summary>
public sealed class FitContext
{
    /// <summary>The study's smoother. A fitter that does not smooth ignores it.</summary>
    public required HostedSmoother Smoother { get; init; }

    /// <summary>The study's selector, which chooses orders and terms.</summary>
    public required ISelector Selector { get; init; }

    /// <summary>What chooses the smoothness of curves. Unless it is set, the selector does.</summary>
    public SmoothingCriterion Smoothing { get => field ?? SmoothingCriterion.Of(Selector); init; }

    /// <summary>How residuals count. Only an <see cref="IRobustFitter"/> is given anything but squares.</summary>
    public Loss Loss { get; init; }

    /// <inheritdoc cref="TestInput.Seasons"/>
    public IReadOnlyList<double> Seasons { get; init; } = [];

    /// <summary>The only source of randomness, derived from the seed, the series, the model and the origin.</summary>
    public required RandomSource Random { get; init; }

    /// <summary>Threads for work inside the fit, and the signal to stop.</summary>
    public Workers Workers { get; init; } = Workers.Serial;
}

/// <summary>The JSON to which the host saved a predictor.</summary>
public abstract class SavedPredictor
{
    /// <summary>Reads it as <typeparamref name="T"/>, restoring terms and curves.</summary>
    public abstract T Read<T>();
}
