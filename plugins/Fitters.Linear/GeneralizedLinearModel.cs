using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

/// <summary>Each target's maximum likelihood fit to some terms under a family, by Fisher scoring.</summary>
internal sealed class GeneralizedLinearModel
{
    // The rounds end when the fit moves by less than a millionth of the noise.
    private const double Tolerance = 1e-12;

    private readonly Specification specification;
    private readonly int order;
    private readonly Sample sample;
    private readonly LeastSquares unweighted;
    private readonly Term[] kept;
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
        fits = [.. specification.Targets.Select((_, target) => Score(specification.ScoringOf(sample, target)))];

        Scored<PenalizedFit> Score(LocalScoring scoring) => scoring.Iterate(scoring.Start(), Tolerance, (data, _) =>
        {
            PenalizedFit fit =
                new PenalizedRegression(blocks, [data.Response], specification.Intercept, workers, data.RootWeights)
                    .Solve(0, linear);
            return (fit, fit.Residuals());
        });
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
            () => Array.ConvertAll(fits, Describe))
        {
            DegreesOfFreedomOf = _ => unweighted.Rank,
        };
    }

    private Equation Describe(Scored<PenalizedFit> scored)
    {
        PenalizedFit fit = scored.Fit;
        PenalizedCovariance covariance = fit.Covariance(specification.Family!.Dispersion(scored.Data, unweighted.Rank));
        IEnumerable<Coefficient> slopes =
            kept.Select((term, j) => new Coefficient(term.Name, fit.Slope(j), covariance.SlopeError(j)));
        return new Equation
        {
            DegreesOfFreedom = unweighted.Rank,
            Order = specification.Orders.To > 0 ? order : null,
            Converged = scored.Converged,
            Messages = [.. unweighted.DescribeDependent([.. specification.TermsAt(order).Select(term => term.Name)])],
            Terms = LinearDescription.Summaries(specification, kept),
            Coefficients = specification.Intercept
                ? [new(Coefficient.Intercept, fit.Intercept, covariance.InterceptError), .. slopes]
                : [.. slopes],
        };
    }
}
