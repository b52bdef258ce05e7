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

    /// <summary>A model may have this many basis functions for each curve of its limit.</summary>
    public const int FunctionsPerCurve = 15;

    /// <summary>Each ratio of a surface's lambdas takes an eigendecomposition of this size.</summary>
    public const int SurfaceFunctions = 900;

    /// <summary>The needs of a regression on every term, if few enough of them are curves.</summary>
    /// <exception cref="ModelException">There is no term, or there are too many.</exception>
    public static DataNeeds Needs(Specification specification, int most = Fitted) =>
        specification.AllTerms.Sum(CurvesIn) is int count && count > most
            ? throw new ModelException(
                Invariant($"its {count} curves pass this fitter's limit of {most}. ")
                + "Lower the `order`, list the lags that matter in `terms`, or write some as linear(...)")
            : specification.RegressionNeeds();

    /// <summary>Refuses bases that pass the limit, before the data are read.</summary>
    /// <param name="blocks">The blocks, with their bases.</param>
    /// <param name="most">The fitter's limit on curves.</param>
    public static void CheckFunctions(IEnumerable<Block> blocks, int most)
    {
        if (blocks.Sum(block => block.BasisSize) is int count && count > most * FunctionsPerCurve)
        {
            throw new ModelException(
                Invariant($"its {count} basis functions pass this fitter's limit of {most * FunctionsPerCurve}. ")
                + "Use fewer knots, or fewer terms");
        }
    }

    // A surface starts with the functions of seven curves.
    private static int CurvesIn(Term term) => term switch
    {
        SmoothTerm { Arguments.Count: 2 } => 7,
        SmoothTerm smooth => Math.Max(1, smooth.Categories.Count),
        _ => term.IsLinear ? 0 : 1,
    };
}
