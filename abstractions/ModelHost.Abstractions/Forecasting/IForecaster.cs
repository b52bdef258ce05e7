namespace ModelHost.Abstractions;

/// <summary>Turns a fitted model and a history into sample paths.</summary>
public interface IForecaster
{
    /// <summary>
    /// Draws paths, usually by advancing a <see cref="Simulation"/>. The host transforms them back, leaves out and
    /// counts any that are not finite, and takes means, quantiles and scores.
    /// </summary>
    SamplePaths Forecast(ForecastRequest request);

    /// <summary>
    /// The fewest paths that it draws. The host asks before any fit, and refuses a study whose paths would pass
    /// <see cref="SamplePaths.MaxValues"/>.
    /// </summary>
    int PathCount => 1;
}

/// <summary>All that a forecaster may know.</summary>
public sealed class ForecastRequest
{
    /// <summary>The fitted function.</summary>
    public required IPredictor Predictor { get; init; }

    /// <summary>
    /// Turns shocks into values in place of <see cref="Predictor"/>, for a model with a variance or adjusted intervals.
    /// A <see cref="Simulation"/> applies it, so a forecaster that advances one need not.
    /// </summary>
    public INoisePredictor? Noise { get; init; }

    /// <summary>Per target, the fit's <see cref="Residuals.Shocks"/>. Equal positions are the same time.</summary>
    public required IReadOnlyList<ReadOnlyMemory<double>> Shocks { get; init; }

    /// <summary>The fit's <see cref="Residuals.Law"/>, which says whether the noise keeps the shocks' mean.</summary>
    public ShockLaw Law { get; init; }

    /// <summary>
    /// Per target, the range to which its simulated lags are held, or empty for none. A <see cref="Simulation"/>
    /// applies it under any rule but <see cref="Extrapolation.Extend"/>.
    /// </summary>
    public IReadOnlyList<Interval> LagRanges { get; init; } = [];

    /// <summary>The rows up to and including the origin. No later target value can be reached.</summary>
    public required Frame Past { get; init; }

    /// <summary>Per known input, its values after the origin, as far as they are given.</summary>
    public IReadOnlyList<ReadOnlyMemory<double>> FutureInputs { get; init; } = [];

    /// <summary>How many steps to forecast.</summary>
    public required int Horizon { get; init; }

    /// <summary>
    /// How many paths are enough, where the host draws from many fits or origins. Drawing more only takes longer.
    /// </summary>
    public int? MostPaths { get; init; }

    /// <summary>The only source of randomness, derived from the seed, the series, the model and the origin.</summary>
    public required RandomSource Random { get; init; }

    /// <summary>Threads for work inside the forecast, and the signal to stop.</summary>
    public Workers Workers { get; init; } = Workers.Serial;
}
