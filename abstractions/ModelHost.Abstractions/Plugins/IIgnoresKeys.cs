namespace ModelHost.Abstractions;

/// <summary>
/// A fitter, variance or forecaster that says which of a model's keys it ignores, so that a study which gives one in
/// vain gets a warning. A plugin without this interface is taken to use every key that reaches it.
/// </summary>
public interface IIgnoresKeys
{
    /// <summary>The keys whose values change nothing that the plugin does for a model of this form.</summary>
    ModelKeys IgnoredKeys(Specification specification);
}

/// <summary>The keys of a model that a plugin may ignore.</summary>
[Flags]
public enum ModelKeys
{
    /// <summary>No key.</summary>
    None = 0,

    /// <summary><c>order</c> and <c>rows-per-lag</c>, which reach the fitter.</summary>
    Order = 1,

    /// <summary><c>terms</c>, which reach the fitter.</summary>
    Terms = 2,

    /// <summary><c>intercept</c>, which reaches the fitter.</summary>
    Intercept = 4,

    /// <summary><c>smoother</c> and <c>smoothing</c>, which reach the fitter and the variance.</summary>
    Smoother = 8,

    /// <summary><c>selector</c>, which reaches the fitter and the variance.</summary>
    Selector = 16,

    /// <summary><c>intervals</c>, which reaches the forecaster.</summary>
    Intervals = 32,
}
