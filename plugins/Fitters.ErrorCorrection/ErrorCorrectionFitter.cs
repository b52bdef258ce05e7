using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

[Fitter("error-correction", "Cointegrated targets, by Johansen's method or with Hansen and Seo's two regimes.")]
public sealed class ErrorCorrectionFitter(ErrorCorrectionOptions options) : IFitter, IIgnoresKeys
{
    public DataNeeds Needs(Specification specification)
    {
        int targets = specification.Targets.Count, order = specification.Orders.To;
        if (targets <= options.Rank)
        {
            throw new ModelException(
                $"error-correction needs at least {options.Rank + 1} targets, and has {targets}. "
                + (targets == 1 ? "List the related series in `target`" : "Lower `rank`"));
        }

        if (options.Beta.Count > 0 && options.Beta.Count != targets - 1)
        {
            throw new ModelException(
                $"`beta` needs an entry for each target after the first, which is {targets - 1}, "
                + $"and has {options.Beta.Count}");
        }

        if (specification.Terms.FirstOrDefault(term => term.AsLag?.Column < targets) is { } level)
        {
            throw new ModelException(
                $"the term {level.Name} would undo the relation, since it is a target's level. "
                + "Remove it; `order` sets the lagged changes");
        }

        int size = targets * (order + 1) + specification.Terms.Count + 1;
        return new DataNeeds(
            specification.Terms.Select(term => term.Memory).Append(order + 1).Max(),
            options.Regimes * options.LeastRows(0, size, targets));
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        Sample Rows(int order) => ChangeSystem.Rows(design, order).Require(Needs(specification).Rows);
        int order = specification.Orders.From < specification.Orders.To
            ? ChooseOrder(specification, Rows(specification.Orders.To), context)
            : specification.Orders.To;

        // Orders were compared on the rows that the highest leaves. The chosen one is fitted to all that it can use.
        var system = new ChangeSystem(specification, order, Rows(order));
        var johansen = new Johansen(system, options.Rank);
        CorrectionFit linear = FitLinear(system, johansen);
        RelationSearch? search = options.Regimes == 1 ? null : new RelationSearch(system, options, context.Workers);
        CorrectionFit fit = search?.Run(johansen) ?? linear;
        return new FittedModel(
            fit.Predictor(),
            new Residuals(system.Sample, [.. fit.Residuals]),
            () => new CorrectionDescription(fit, linear, johansen, options, context).Equations())
        {
            DegreesOfFreedomOf = _ => fit.DegreesOfFreedom(options),
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<CorrectionPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        ModelKeys.Smoother | (specification.Orders.From == specification.Orders.To ? ModelKeys.Selector : 0);

    // Where the study gives limits to search, Johansen's estimate stands for the linear model.
    private CorrectionFit FitLinear(ChangeSystem system, Johansen johansen) => new(
        system,
        options.Beta.Count == 0
            ? johansen.Betas
            : [[.. options.Beta.Select((beta, j) => beta.IsFixed ? beta.From : johansen.Betas[0][j])]],
        threshold: null);

    // Each target is given the same sum of squares: the one whose product over the targets is the determinant.
    private int ChooseOrder(Specification specification, Sample sample, FitContext context)
    {
        (double, double) Measure(int order)
        {
            var system = new ChangeSystem(specification, order, sample);
            CorrectionFit fit = FitLinear(system, new Johansen(system, options.Rank));
            return (Math.Exp(fit.LogDeterminant() / system.Targets), fit.DegreesOfFreedom(options));
        }

        return new OrderSearch<(double, double)>(
            specification.Orders.Values, sample, context, Measure, measure => [measure]).Best().Order;
    }
}
