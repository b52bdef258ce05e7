namespace ModelHost.Abstractions;

/// <summary>What a model's paths, and so its intervals, allow for.</summary>
public enum Intervals
{
    /// <summary>The noise, the optimism of the residuals, and the error of the estimates.</summary>
    Adjusted,

    /// <summary>The residuals alone, as if the fitted model were the truth.</summary>
    PlugIn,

    /// <summary>As <see cref="Adjusted"/>, and also that the size of held-out errors may be the true one.</summary>
    Wide,

    /// <summary>The noise, and the error and bias of the estimates, from fits to series that the model makes.</summary>
    Bootstrap,

    /// <summary>Whatever made the model err on held-out rows, its own wrong form included.</summary>
    Conformal,
}
