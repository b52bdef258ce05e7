using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

/// <summary>Each target's maximum likelihood fit to some terms under a family, by Fisher scoring.</summary>
internal sealed class GeneralizedLinearModel
{
    private readonly Specification specification;
    private readonly int order;
    private readonly Sample sample;
    private readonly LeastSquares unweighted;
    private readonly Term[] kept;
    private readonly LocalScoring[] scorings;
    private readonly Scored<PenalizedFit>[] fits;

    private GeneralizedLinearModel(Specification specification, int order, Sample sample, Workers workers)
    {
        (this.specification, this.order, this.sample) = (specification, order, sample);
        IReadOnlyList<Term> terms = specification.TermsAt(order);
        ReadOnlyMemory<double>[] columns = [.. terms.Select(sample.Column)];
        unweighted = new LeastSquares(sample.Count, columns, specification.Intercept);
        kept = [.. terms.Where((_, j) => !unweighted.IsDependent(j))];

        Block[] blocks = [.. columns.Where((_, j) => !unweighted.IsDependent(j)).Select(Block.Linear)];
        Setting[] linear = Array.ConvertAll(blocks, block => new Setting(block.LinearShape));
        scorings = [.. specification.Targets.Select((_, target) => specification.ScoringOf(sample, target, workers))];
        fits = Array.ConvertAll(scorings, scoring => scoring.Iterate(scoring.Start(), ScoringPrecision.Exact, Regress));

        (PenalizedFit, double[]) Regress(WorkingData data, int round)
        {
            PenalizedFit fit =
                new PenalizedRegression(blocks, [data.Response], specification.Intercept, workers, data.RootWeights)
                    .Solve(0, linear);
            return (fit, fit.Residuals());
        }
    }

    public static FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        int order = specification.Orders.To;
        if (specification.Orders.From < order)
        {
            Sample shared = design.RowsFor(specification.AllTerms);
            order = new OrderSearch<(double, double)[]>(
                specification.Orders.Values,
                shared,
                context,
                candidate => new GeneralizedLinearModel(specification, candidate, shared, context.Workers).Measures(),
                measures => measures).Best().Order;
        }

        Sample sample = design.RowsFor(specification.TermsAt(order));
        return new GeneralizedLinearModel(specification, order, sample, context.Workers).ToModel();
    }

    private (double, double)[] Measures() => Array.ConvertAll(
        fits, fit => (Likelihood.AsSumOfSquares(fit.Point.Deviance, sample.Count), (double)unweighted.Rank));

    private FittedModel ToModel()
    {
        LinearForm FormOf(PenalizedFit fit) => new(fit.Intercept, kept, [.. kept.Select((_, j) => fit.Slope(j))]);

        return new FittedModel(
            new LinearPredictor([.. fits.Select(scored => FormOf(scored.Fit))]),
            new Residuals(sample, [.. fits.Select(scored => new ReadOnlyMemory<double>(scored.Fit.Residuals()))]),
            () => [.. fits.Zip(scorings, Describe)])
        {
            DegreesOfFreedomOf = _ => unweighted.Rank,
        };
    }

    private Equation Describe(Scored<PenalizedFit> scored, LocalScoring scoring)
    {
        PenalizedFit fit = scored.Fit;
        PenalizedCovariance covariance = fit.Covariance(scoring.ErrorVariance(scored.Data, unweighted.Rank));
        PenalizedSandwich robust = covariance.Robust(fit.Residuals(), Sandwich.MayBeCorrelated(kept, sample));
        var intercept = new Coefficient(Coefficient.Intercept, fit.Intercept, covariance.InterceptError)
        {
            RobustError = robust.Intercept,
        };
        IEnumerable<Coefficient> slopes = kept.Select((term, j) =>
            new Coefficient(term.Name, fit.Slope(j), covariance.SlopeError(j)) { RobustError = robust.Slope(j) });
        return new Equation
        {
            DegreesOfFreedom = unweighted.Rank,
            Order = specification.Orders.To > 0 ? order : null,
            Converged = scored.Converged,
            Messages = [.. unweighted.DescribeDependent([.. specification.TermsAt(order).Select(term => term.Name)])],
            Terms = LinearDescription.Summaries(specification, kept),
            Coefficients = specification.Intercept ? [intercept, .. slopes] : [.. slopes],
        };
    }
}
