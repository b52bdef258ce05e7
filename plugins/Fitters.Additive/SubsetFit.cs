namespace ModelHost.Fitters.Additive;

/// <summary>What a search keeps of a fit, which is far less than its curves.</summary>
internal sealed record SubsetFit(string[] Terms, double ResidualSumOfSquares, double DegreesOfFreedom)
{
    public static SubsetFit Of(TermFit fit) => new(fit.Names, fit.ResidualSumOfSquares, fit.Blocks.DegreesOfFreedom);

    /// <summary>Fits several orders to the same rows: the first step of Chen and Tsay's section 4.1.</summary>
    /// <param name="regressors">The terms of the highest order.</param>
    /// <param name="empty">The fit of each target with no term.</param>
    /// <param name="orders">The orders, ascending.</param>
    /// <param name="termsAt">The terms of an order.</param>
    /// <param name="context">The selector and the threads.</param>
    public static OrderSearch<SubsetFit[]> SearchOrders(
        Regressors regressors,
        TermFit[] empty,
        IEnumerable<int> orders,
        Func<int, IEnumerable<Term>> termsAt,
        FitContext context) =>
        new(
            orders,
            regressors.Sample,
            context,
            order => Array.ConvertAll(empty, fit => Of(fit.Tune(regressors.PositionsOf(termsAt(order))))),
            fits => fits.Select(fit => (fit.ResidualSumOfSquares, fit.DegreesOfFreedom)));
}
