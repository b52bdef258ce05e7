namespace ModelHost.Numerics;

/// <summary>Lets the selector choose an order, from fits of every order to the same rows.</summary>
/// <typeparam name="TFit">Whatever the fitter keeps of the fit of one order.</typeparam>
/// <remarks>
/// Several targets are scored by the geometric mean of their sums of squares and their mean degrees of freedom. For BIC
/// and AIC this ranks as the sum of the targets' scores does, and no selector sees the targets' units.
/// </remarks>
public sealed class OrderSearch<TFit>
{
    private readonly Sample sample;
    private readonly OrderFit[] candidates;

    /// <summary>Fits every order, on the context's threads.</summary>
    /// <param name="orders">The orders, ascending.</param>
    /// <param name="sample">The rows that every fit uses: those that the highest order leaves.</param>
    /// <param name="context">The selector and the threads.</param>
    /// <param name="fit">Fits one order to the sample.</param>
    /// <param name="measure">Gives a fit's residual sum of squares and degrees of freedom, for each target.</param>
    public OrderSearch(
        IEnumerable<int> orders,
        Sample sample,
        FitContext context,
        Func<int, TFit> fit,
        Func<TFit, IEnumerable<(double ResidualSumOfSquares, double DegreesOfFreedom)>> measure)
    {
        this.sample = sample;
        int[] all = [.. orders];
        candidates = new OrderFit[all.Length];

        // The highest orders take longest, so they start first.
        context.Workers.For(all.Length, job =>
        {
            int order = all[^(job + 1)];
            TFit fitted = fit(order);
            List<double> sums = [];
            double logs = 0, degrees = 0;
            foreach ((double sumOfSquares, double degreesOfFreedom) in measure(fitted))
            {
                sums.Add(sumOfSquares);
                logs += Math.Log(sumOfSquares);
                degrees += degreesOfFreedom;
            }

            double score = context.Selector.Score(sample.Count, Math.Exp(logs / sums.Count), degrees / sums.Count);
            candidates[^(job + 1)] = new OrderFit(order, fitted, sums, score);
        });
    }

    /// <summary>The order that the selector prefers, the lowest of equals, with its fit and score.</summary>
    /// <param name="leastOrder">Lower orders are passed over.</param>
    public (int Order, TFit Fit, double Score) Best(int leastOrder = 0)
    {
        OrderFit best = candidates.Where(candidate => candidate.Order >= leastOrder).MinBy(c => c.Score)!;
        return (best.Order, best.Fit, best.Score);
    }

    /// <summary>The residual variance of one target by order, for <see cref="Equation.Subsets"/>.</summary>
    /// <param name="target">Which target.</param>
    /// <param name="chosenOrder">The order that the model uses.</param>
    /// <param name="terms">Names the terms of a fit.</param>
    public IReadOnlyList<SubsetSummary> Summarize(int target, int chosenOrder, Func<TFit, IReadOnlyList<string>> terms)
        => Summarize(target, chosenOrder, terms, Vectors.CentredSumOfSquares(sample.Response(target).Span));

    /// <summary>The same, given the sum of squares that a constant leaves.</summary>
    internal IReadOnlyList<SubsetSummary> Summarize(
        int target, int chosenOrder, Func<TFit, IReadOnlyList<string>> terms, double total) =>
        Array.ConvertAll(candidates, candidate => new SubsetSummary(
            "order",
            candidate.Order,
            terms(candidate.Fit),
            total > 0 ? 1 - candidate.SumsOfSquares[target] / total : 0,
            candidate.SumsOfSquares[target] / sample.Count,
            candidate.Order == chosenOrder));

    private sealed record OrderFit(int Order, TFit Fit, List<double> SumsOfSquares, double Score);
}
