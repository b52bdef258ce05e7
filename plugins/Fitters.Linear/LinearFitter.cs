using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

/// <summary>A linear regression of each target on the same terms: AR, ARX and VAR models.</summary>
[Fitter("linear", "Linear autoregression (AR, ARX, VAR); the selector picks the order from a range.")]
public sealed class LinearFitter : IRobustFitter
{
    // What an exact fit leaves is rounding, about this share of the response's sum of squares. It must not choose the
    // order, and nor must a response of zeros have a logarithm of minus infinity.
    private const double Rounding = 1e-24, LeastSumOfSquares = 1e-300;

    /// <inheritdoc/>
    public FittedModel Fit(Design design, FitContext context)
    {
        (Specification specification, Frame data) = design;
        int order = specification.Orders.From < specification.Orders.To
            ? ChooseOrder(design, context)
            : specification.Orders.To;

        // Orders were compared on the rows that the highest leaves. The chosen one is fitted to all that it can use.
        IReadOnlyList<Term> terms = specification.TermsAt(order);
        Sample sample = Sample.Complete(data, terms).Require(terms.Count + 2);
        LeastSquares leastSquares = Regress(specification, order, sample);
        Regression[] fits =
            [.. specification.Targets.Select((_, i) => leastSquares.Fit(sample.Response(i).Span, context.Loss))];

        var predictor = new LinearPredictor([.. fits.Select(fit => new LinearForm(fit.Intercept, terms, fit.Slopes))]);
        return new FittedModel(
            predictor,
            new Residuals(sample, [.. fits.Select(fit => new ReadOnlyMemory<double>(fit.Residuals))]),
            () => LinearDescription.Of(specification, order, leastSquares, fits));
    }

    /// <inheritdoc/>
    public IPredictor Load(SavedPredictor saved) => saved.Read<LinearPredictor>();

    private static LeastSquares Regress(Specification specification, int order, Sample sample) =>
        new(sample.Count, [.. specification.TermsAt(order).Select(sample.Column)], specification.Intercept);

    // Under a robust loss every order is fitted to the pseudo-data of the highest, so that their sums compare.
    private static int ChooseOrder(Design design, FitContext context)
    {
        (Specification specification, Frame data) = design;
        Sample sample = Sample.Complete(data, specification.AllTerms).Require(specification.AllTerms.Count + 2);
        ReadOnlyMemory<double>[] responses = [.. specification.Targets.Select((_, target) => sample.Response(target))];
        if (context.Loss != Loss.Squared)
        {
            LeastSquares highest = Regress(specification, specification.Orders.To, sample);
            responses = Array.ConvertAll(
                responses, y => MEstimation.PseudoData(context.Loss, y, highest.Fit(y.Span, context.Loss).Residuals));
        }

        return new OrderSearch<(double, double)[]>(
            specification.Orders.Values,
            sample,
            context,
            order => Measure(Regress(specification, order, sample), responses),
            measures => measures).Best().Order;
    }

    // Each target's sum of squares given the residuals of those before it. Their product is the determinant of the
    // residuals' cross-products, so a selector ranks as its multivariate form does: for BIC, n log det(S) plus log(n)
    // times all the parameters.
    private static (double, double)[] Measure(LeastSquares leastSquares, ReadOnlyMemory<double>[] responses)
    {
        double[][] residuals = Array.ConvertAll(responses, y => leastSquares.Fit(y.Span).Residuals);
        double[] products = [.. residuals.SelectMany(first => residuals.Select(second => Vectors.Dot(first, second)))];
        var factor = Cholesky.Of(products, responses.Length);
        return
        [
            .. responses.Select((y, i) => (
                Math.Max(factor[i, i] * factor[i, i], Rounding * Vectors.SumOfSquares(y.Span) + LeastSumOfSquares),
                (double)leastSquares.Rank)),
        ];
    }
}
