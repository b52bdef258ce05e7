using static System.FormattableString;

namespace ModelHost.Numerics;

/// <summary>The most curves that a model may have. docs/study-file.md gives the measurements behind each.</summary>
internal static class TermLimit
{
    // A curve has about twenty coefficients, and memory grows with the square of their number. Each limit is where a
    // model takes some 8 GB.

    /// <summary>For a fitter that solves for all its curves at once.</summary>
    public const int Fitted = 800;

    /// <summary>For one that solves only for the few that it selects.</summary>
    public const int Candidates = 1500;

    /// <summary>The needs of a regression on every term, if few enough of them are curves.</summary>
    /// <exception cref="ModelException">There is no term, or there are too many.</exception>
    public static DataNeeds Needs(Specification specification, int most = Fitted) =>
        specification.AllTerms.Count(term => !term.IsLinear) is int count && count > most
            ? throw new ModelException(
                Invariant($"its {count} curves pass this fitter's limit of {most}. ")
                + "Lower the `order`, list the lags that matter in `terms`, or write some as linear(...)")
            : specification.RegressionNeeds();
}
