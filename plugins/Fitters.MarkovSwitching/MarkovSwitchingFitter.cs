namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>Each target follows a chain of its own, and is fitted by maximum likelihood.</summary>
[Fitter("markov-switching", "Autoregression whose coefficients and variance follow a hidden Markov chain.")]
public sealed class MarkovSwitchingFitter(MarkovSwitchingOptions options) : IFitter, IIgnoresKeys
{
    public DataNeeds Needs(Specification specification)
    {
        IReadOnlyList<Term> terms = specification.AllTerms;
        int size = terms.Count + (specification.Intercept ? 1 : 0);
        return new DataNeeds(
            terms.Select(term => term.Memory).DefaultIfEmpty().Max(),
            options.Regimes.From * 2 * SwitchingRegression.LeastRows(size));
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        (Specification specification, Frame data) = design;
        int order = specification.Orders.From < specification.Orders.To
            ? ChooseOrder(design, context)
            : specification.Orders.To;

        // Orders were compared on the rows that the highest leaves. The chosen one is fitted to all that it can use.
        Sample sample = Sample.Complete(data, specification.TermsAt(order)).Require(Needs(specification).Rows);
        MarkovFit[] fits = FitTargets(specification, order, sample, context);
        if (Array.Find(fits, fit => fit.Best is null) is { } failed)
        {
            throw new ModelException(failed.Failure);
        }

        var predictor = new MarkovPredictor([.. fits.Select(fit => fit.Equation)]);
        (double[] Errors, double[] Shocks)[] residuals = [.. fits.Select((_, i) => predictor.Residuals(sample, i))];
        return new FittedModel(
            predictor,
            new Residuals(sample, [.. residuals.Select(target => target.Errors)])
            {
                Shocks = [.. residuals.Select(target => target.Shocks)],
            },
            () => [.. fits.Select(fit => MarkovDescription.Of(fit, specification, order))])
        {
            DegreesOfFreedomOf = target => fits[target].DegreesOfFreedom,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<MarkovPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => ModelKeys.Smoother;

    private int ChooseOrder(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        Sample sample = Sample.Complete(design.Data, specification.AllTerms).Require(Needs(specification).Rows);
        double Score(int order) => FitTargets(specification, order, sample, context) is var fits
            && Array.TrueForAll(fits, fit => fit.Best is not null)
            ? context.Selector.Score(
                sample.Count,
                sample.Count * Math.Exp(fits.Average(fit => Math.Log(fit.LikelihoodVariance))),
                fits.Average(fit => fit.DegreesOfFreedom))
            : double.PositiveInfinity;
        return specification.Orders.Values.MinBy(Score);
    }

    private MarkovFit[] FitTargets(Specification specification, int order, Sample sample, FitContext context) =>
    [
        .. specification.Targets.Select((_, target) => new MarkovFit(
            new SwitchingDesign(sample, specification.TermsAt(order), specification.Intercept, target),
            options,
            context)),
    ];
}
