using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

/// <summary>
/// The fit of every order, from that of the highest alone. With the lags last and in turn, a lower order leaves out the
/// last columns, and their effects join its residuals.
/// </summary>
internal sealed class NestedRegressions
{
    // What an exact fit leaves is rounding, about this share of the response's sum of squares. It must not choose the
    // order, and nor must a response of zeros have a logarithm of minus infinity.
    private const double Rounding = 1e-24, LeastSumOfSquares = 1e-300;

    private readonly LeastSquares highest;
    private readonly int[] lagOfColumn;
    private readonly double[][] effects;
    private readonly double[] residualProducts;
    private readonly double[] floors;

    public NestedRegressions(Specification specification, Sample sample, Loss loss)
    {
        Term[] lags = [.. specification.AllTerms.SkipLast(specification.Terms.Count)];
        lagOfColumn = [.. specification.Terms.Select(_ => 0), .. lags.Select(lag => lag.Memory)];
        highest = new LeastSquares(
            sample.Count, [.. specification.Terms.Concat(lags).Select(sample.Column)], specification.Intercept);

        // Under a robust loss every order is fitted to the pseudo-data of the highest, so that their sums compare.
        ReadOnlyMemory<double>[] responses =
        [
            .. specification.Targets.Select((_, target) => specification.ResponseOf(sample, target)).Select(y =>
                loss == Loss.Squared ? y : MEstimation.PseudoData(loss, y, highest.Fit(y.Span, loss).Residuals)),
        ];
        Regression[] fits = Array.ConvertAll(responses, y => highest.Fit(y.Span));
        effects = Array.ConvertAll(fits, highest.Effects);
        residualProducts = [.. fits.SelectMany(a => fits.Select(b => Vectors.Dot(a.Residuals, b.Residuals)))];
        floors = Array.ConvertAll(responses, y => Rounding * Vectors.SumOfSquares(y.Span) + LeastSumOfSquares);
    }

    /// <summary>
    /// Each target's sum of squares given the residuals of those before it, and its degrees of freedom. The product of
    /// the sums is the determinant of the residuals' cross-products, so a selector ranks as its multivariate form does:
    /// for BIC, n log det(S) plus log(n) times all the parameters.
    /// </summary>
    public (double, double)[] Measure(int order)
    {
        int kept = lagOfColumn.Count(lag => lag <= order);
        double rank = highest.Rank
            - Enumerable.Range(kept, lagOfColumn.Length - kept).Count(column => !highest.IsDependent(column));
        double[] products =
            [.. effects.SelectMany(a => effects.Select(b => Vectors.Dot(a.AsSpan(kept), b.AsSpan(kept))))];
        Vectors.AddScaled(products, 1, residualProducts);
        var factor = Cholesky.Of(products, effects.Length);
        return [.. floors.Select((floor, i) => (Math.Max(factor[i, i] * factor[i, i], floor), rank))];
    }
}
