namespace ModelHost.Abstractions;

/// <summary>How residuals count, in a fit and in the sum that its selector sees: the study's <c>loss</c>.</summary>
public enum Loss
{
    /// <summary>By their squares, which estimates the mean.</summary>
    Squared,

    /// <summary>By their squares up to 1.345 robust standard deviations, and by their size beyond.</summary>
    Huber,

    /// <summary>By their size, which estimates the median.</summary>
    Absolute,
}

/// <summary>
/// A fitter that honours <see cref="FitContext.Loss"/>. The host refuses a study that gives any other fitter a loss,
/// so that none is ignored in silence.
/// </summary>
public interface IRobustFitter : IFitter
{
    /// <summary>Refuses a loss that the fitter's options rule out. The host asks before any fit.</summary>
    /// <exception cref="ModelException">They do. The study is refused.</exception>
    void CheckLoss(Loss loss)
    {
    }
}
