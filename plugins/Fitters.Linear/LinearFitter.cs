using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

/// <summary>A linear regression of each target on the same terms: AR, ARX and VAR models.</summary>
[Fitter("linear", "Linear autoregression (AR, ARX, VAR); the selector picks the order from a range.")]
public sealed class LinearFitter : IRobustFitter, IFamilyFitter, IIgnoresKeys
{
    /// <inheritdoc/>
    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        if (specification.Family is not null)
        {
            return GeneralizedLinearModel.Fit(design, context);
        }

        int order = specification.Orders.From < specification.Orders.To
            ? ChooseOrder(design, context)
            : specification.Orders.To;

        // Orders were compared on the rows that the highest leaves. The chosen one is fitted to all that it can use.
        IReadOnlyList<Term> terms = specification.TermsAt(order);
        Sample sample = design.RowsFor(terms);
        var leastSquares = new LeastSquares(sample.Count, [.. terms.Select(sample.Column)], specification.Intercept);
        Regression[] fits =
        [
            .. specification.Targets.Select(
                (_, target) => leastSquares.Fit(specification.ResponseOf(sample, target).Span, context.Loss)),
        ];

        var predictor = new LinearPredictor([.. fits.Select(fit => new LinearForm(fit.Intercept, terms, fit.Slopes))]);
        return new FittedModel(
            predictor,
            new Residuals(sample, [.. fits.Select(fit => new ReadOnlyMemory<double>(fit.Residuals))]),
            () => LinearDescription.Of(specification, order, sample, leastSquares, fits))
        {
            DegreesOfFreedomOf = _ => leastSquares.Rank,
        };
    }

    /// <inheritdoc/>
    public IPredictor Load(SavedPredictor saved) => saved.Read<LinearPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        ModelKeys.Smoother | (specification.Orders.From == specification.Orders.To ? ModelKeys.Selector : 0);

    private static int ChooseOrder(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        Sample sample = design.RowsFor(specification.AllTerms);
        var nested = new NestedRegressions(specification, sample, context.Loss);
        return new OrderSearch<(double, double)[]>(
            specification.Orders.Values, sample, context, nested.Measure, measures => measures).Best().Order;
    }
}
