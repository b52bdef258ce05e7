namespace ModelHost.Abstractions;

/// <summary>What a fit's shocks say of the noise to come.</summary>
public enum ShockLaw
{
    /// <summary>The noise averages zero. Any mean of the shocks is error, and must not act as a drift.</summary>
    ZeroMean,

    /// <summary>The noise is as the shocks are, their mean included. So it is for a fit of the median.</summary>
    Empirical,

    /// <summary>
    /// The noise is symmetric about zero and the model is linear, so the path without noise is the median. The host
    /// mirrors the paths about that one, which leaves the median no Monte Carlo error.
    /// </summary>
    Symmetric,
}
