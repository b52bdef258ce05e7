namespace ModelHost.Abstractions;

/// <summary>The immutable result of a fit.</summary>
/// <param name="Predictor">The fitted function, which is what gets saved.</param>
/// <param name="Residuals">What the function leaves unexplained.</param>
/// <param name="Describe">
/// Gives one equation per target. The host calls it at most once, and not for the refits of a backtest, so leave
/// standard errors and tests until then.
/// </param>
public sealed record FittedModel(IPredictor Predictor, Residuals Residuals, Func<IReadOnlyList<Equation>> Describe)
{
    /// <summary>
    /// Gives a target's effective number of parameters, by which the host widens intervals. If it is null, the host
    /// measures that by fitting again with rows held out.
    /// </summary>
    public Func<int, double>? DegreesOfFreedomOf { get; init; }
}

/// <summary>The one-step errors of a fit, on the same rows for every target.</summary>
/// <param name="Sample">The rows that were fitted.</param>
/// <param name="Values">Per target, the actual less the fitted value at each row.</param>
public sealed record Residuals(Sample Sample, IReadOnlyList<ReadOnlyMemory<double>> Values)
{
    /// <summary>
    /// Per target, the identically distributed noise that forecasters resample and tests examine. These are the
    /// residuals, unless the predictor is an <see cref="INoisePredictor"/>: then, say, they are standardised by regime.
    /// </summary>
    public IReadOnlyList<ReadOnlyMemory<double>> Shocks { get; init; } = Values;

    /// <summary>
    /// Per target, what each row adds to minus twice the log likelihood. The host sets it for a model with a family.
    /// </summary>
    public IReadOnlyList<ReadOnlyMemory<double>>? Deviances { get; init; }

    /// <summary>What the shocks say of future noise. Under a robust loss the host takes it as empirical.</summary>
    public ShockLaw Law { get; init; }

    /// <summary>Whether each is the error of a fit without its own row, and so not the predictor's.</summary>
    public bool AreLeftOut { get; init; }
}
