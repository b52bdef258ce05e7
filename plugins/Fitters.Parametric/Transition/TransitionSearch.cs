using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Estimates one target's transition with the coefficients profiled out: a grid, then a local search, for every
/// threshold variable and order. The selector picks among them.
/// </summary>
internal sealed class TransitionSearch(
    TransitionFitter fitter, Specification specification, Sample sample, int target, FitContext context)
{
    // A longer series is explored on this many of its rows. Scores and the final estimates use them all.
    private const int ExploredRows = 10_000;

    private readonly NestedTerms nested = new(specification);

    public TransitionFit Run()
    {
        Term[] candidates = ThresholdVariables.Varying(sample, fitter.Options.Candidates(specification));
        TransitionRegression whole = RegressionOn(sample);
        TransitionRegression explored =
            sample.Count > ExploredRows ? RegressionOn(sample.Thin(ExploredRows, context.Random)) : whole;
        var choices = new BestTransition[candidates.Length];
        context.Workers.For(candidates.Length, i => choices[i] = BestOrder(candidates[i], explored, whole));

        (TransitionSpace space, int order, Minimum minimum, _) = choices.MinBy(choice => choice.Score)!;
        minimum = explored == whole ? minimum : Descend(whole, space, nested.Sizes[order], minimum.Point);
        return new TransitionFit(whole, nested, order, space, minimum);
    }

    private BestTransition BestOrder(Term by, TransitionRegression explored, TransitionRegression whole)
    {
        var space = new TransitionSpace(fitter, by, sample.Column(by), specification.Intercept);
        ReadOnlyMemory<double> z = explored.Sample.Column(by);
        double totalSumOfSquares = sample.Count * whole.Response.Scale * whole.Response.Scale;
        (double[] Point, double[] Unexplained)[] grid = [.. space.Grid.Select(point => (point, AtEveryOrder(point)))];
        return nested.Sizes.Select(Refine).MinBy(choice => choice.Score)!;

        double[] AtEveryOrder(double[] point)
        {
            context.Workers.Cancellation.ThrowIfCancellationRequested();
            TransitionSolution solution = explored.Solve(z.Span, space.At(point), nested.Sizes[^1]);
            return Array.ConvertAll(nested.Sizes, size => solution.Unexplained(explored.Width(size)));
        }

        BestTransition Refine(int size, int order)
        {
            Minimum minimum = Descend(explored, space, size, grid.MinBy(node => node.Unexplained[order]).Point);
            TransitionSolution solution = whole.Solve(sample.Column(by).Span, space.At(minimum.Point), size);
            double sumOfSquares = totalSumOfSquares * solution.Unexplained(whole.Width(size));
            double parameters = solution.Factor.Rank + space.FreeParameters;
            double score = context.Selector.Score(sample.Count, sumOfSquares, parameters);
            return new BestTransition(space, order, minimum, score);
        }
    }

    private Minimum Descend(TransitionRegression regression, TransitionSpace space, int size, double[] start)
    {
        ReadOnlyMemory<double> z = regression.Sample.Column(space.By);
        return Minimizer.Minimize(Unexplained, start, space.Bounds, step: 0.05);

        double Unexplained(double[] point)
        {
            context.Workers.Cancellation.ThrowIfCancellationRequested();
            return regression.Solve(z.Span, space.At(point), size).Unexplained(regression.Width(size));
        }
    }

    private TransitionRegression RegressionOn(Sample rows) =>
        new(rows, nested.Terms, target, specification.Intercept, fitter);

    private sealed record BestTransition(TransitionSpace Space, int Order, Minimum Minimum, double Score);
}
