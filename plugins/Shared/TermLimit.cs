namespace ModelHost.Numerics;

/// <summary>The most terms that a nonlinear model may have.</summary>
internal static class TermLimit
{
    // A curve has about twenty coefficients, and a regime search refits for each delay and order. Memory grows with the
    // square of the terms and time with the cube, so a model past this would take gigabytes and hours.
    private const int Most = 400;

    /// <summary>The needs of a regression on every term, if few enough of them are nonlinear.</summary>
    /// <exception cref="ModelException">There is no term, or there are too many.</exception>
    public static DataNeeds Needs(Specification specification) =>
        specification.AllTerms.Count(term => !term.IsLinear) is > Most and int count
            ? throw new ModelException(
                $"its {count} terms pass the limit of {Most} for a nonlinear model. "
                + "Lower the `order`, or list the lags that matter in `terms`")
            : specification.RegressionNeeds();
}
