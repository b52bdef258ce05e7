using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>Fits one target: a search in which the selector decides all, and then the fit to report.</summary>
internal sealed class ComponentEstimator(SingleIndexOptions options, FitContext context)
{
    // Under a robust loss the indexes turn for this many rounds, and then stay so that the rounds can end.
    private const int TurningRounds = 3;

    // The loss is handled here, through pseudo-data, so everything below sees squares.
    private readonly FitContext squares = context.WithSquares();

    private bool HasBasis => context.Smoother.Plugin is IBasisSmoother;

    /// <summary>
    /// What the selector is to see: the response, or under a robust loss the pseudo-data of a first fit.
    /// </summary>
    public ReadOnlyMemory<double> WorkingResponse(ReadOnlyMemory<double> response, List<IndexSpace> spaces)
    {
        if (context.Loss == Loss.Squared)
        {
            return response;
        }

        Block[] columns = [.. spaces.SelectMany(space => space.Columns).Select(column => Block.Smooth(column))];
        ComponentFit first = Search(MEstimation.Start(columns, response, intercept: true, context), spaces);
        return MEstimation.PseudoData(context.Loss, response, first.ResidualsFrom(response));
    }

    public ComponentFit Search(ReadOnlyMemory<double> response, List<IndexSpace> spaces)
    {
        var bySelector = SmoothingCriterion.Of(context.Selector);
        var estimator = new SplineEstimator(response, squares, bySelector, options.MaxSteps);
        ComponentFit fit = new LinkSearch(estimator, context.Selector, options.Starts).Run(spaces);

        // For a smoother with no basis the splines were stand-ins, and are only the start.
        return HasBasis ? fit : new IndexBackfitting(response, fit.Links, squares).Search(options.MaxSteps);
    }

    /// <summary>Gives the curved links the smoothness that the study's `smoothing` chooses, under its loss.</summary>
    /// <param name="found">What the search found.</param>
    /// <param name="response">The target as it was observed.</param>
    public ComponentFit Complete(ComponentFit found, ReadOnlyMemory<double> response)
    {
        Link[]? grown = HasBasis ? Grow(found) : null;
        bool isComplete = HasBasis && context.Smoothing.Selector == context.Selector && grown is null;
        (ComponentFit fit, bool converged) = MEstimation.Iterate(
            context.Loss,
            response,
            isComplete ? found : Smooth(found.Response, grown ?? found.Links),
            last => (last.Response, last.Residuals),
            (last, pseudoData, round) => Smooth(
                pseudoData,
                HasBasis || round >= TurningRounds
                    ? last.Links
                    : new IndexBackfitting(pseudoData, last.Links, squares).Search(options.MaxSteps).Links));

        Link[] upright = Array.ConvertAll(fit.Links, link => link.Upright());
        return new ComponentFit(fit.Response, upright, found.Converged && fit.Converged && converged, fit.Mean);
    }

    // The links with larger bases for those that need them; null if none does.
    private Link[]? Grow(ComponentFit found)
    {
        AdditiveFit sized = found.OnFixedIndexes(context);
        bool HasGrown(int j) => sized.Blocks[j].Doublings > 0 && sized.Settings[j].Shape == Shape.Curve;
        Link Grown(Link link, int j) => new(link.Space, link.Direction)
        {
            Curve = sized.Curve(j),
            Basis = sized.Placed(j)!.Basis,
            Doublings = sized.Blocks[j].Doublings,
            Smoothing = sized.Settings[j].Smoothing,
        };

        return Enumerable.Range(0, found.Links.Length).Any(HasGrown)
            ? [.. found.Links.Select((link, j) => HasGrown(j) ? Grown(link, j) : link)]
            : null;
    }

    private ComponentFit Smooth(ReadOnlyMemory<double> response, Link[] links) => HasBasis
        ? new SplineEstimator(response, squares, context.Smoothing, options.MaxSteps).Refine(links)
        : new IndexBackfitting(response, links, squares).Complete();
}
