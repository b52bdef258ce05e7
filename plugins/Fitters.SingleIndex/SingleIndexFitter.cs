using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// The single-index additive vector autoregression of Li and Genton (2009): each target is a sum over lags of a link
/// function of one linear combination of all the targets at that lag.
/// </summary>
[Fitter("single-index", "Single-index additive VAR: per target and lag, a curve of one weighted sum of the targets.")]
public sealed class SingleIndexFitter(SingleIndexOptions options) : IRobustFitter
{
    public DataNeeds Needs(Specification specification)
    {
        if (specification.Orders.To == 0)
        {
            throw new ModelException("single-index needs an `order`, such as 2 or 1 to 4");
        }

        return specification.Intercept
            ? TermLimit.Needs(WithInputs(specification))
            : throw new ModelException("single-index needs its intercept, as links are centred. Remove `intercept`");
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = WithInputs(design.Specification);
        IntRange orders = specification.Orders;

        // Orders are compared on the rows that the highest can use. The winner then gets all that it can use.
        var estimator = new ComponentEstimator(options, context);
        OrderSearch<SystemFit> search = SearchOrders(design.Data, specification, orders, estimator, context);
        (int order, SystemFit fit, _) = search.Best();
        if (order < orders.To)
        {
            fit = SearchOrders(design.Data, specification, order, estimator, context).Best().Fit;
        }

        ComponentFit[] components = [.. fit.Components];
        Sample sample = fit.Design.Sample;
        context.Workers.For(
            components.Length, i => components[i] = estimator.Complete(components[i], sample.Response(i)));
        fit = fit with { Components = components };

        var equations = new IndexEquation[fit.Components.Length];
        var residuals = new ReadOnlyMemory<double>[equations.Length];
        for (int target = 0; target < equations.Length; target++)
        {
            equations[target] = IndexEquation.Of(fit.Components[target]);
            residuals[target] = fit.Residuals(target);
        }

        return new FittedModel(
            new SingleIndexPredictor(equations),
            new Residuals(fit.Design.Sample, residuals),
            () => fit.Describe(orders.From < orders.To ? search : null, context))
        {
            DegreesOfFreedomOf = target => components[target].DegreesOfFreedom,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<SingleIndexPredictor>();

    /// <summary>When the study gives no terms, the current value of each input that is a number is one.</summary>
    private static Specification WithInputs(Specification specification)
    {
        List<Term> inputs = [];
        for (int input = 0; input < specification.Inputs.Count; input++)
        {
            if (!specification.CategoricalInputs.Contains(specification.Inputs[input]))
            {
                inputs.Add(specification.Lag(specification.Targets.Count + input, 0));
            }
        }

        return specification.Terms.Count > 0 ? specification : specification with { Terms = inputs };
    }

    private static Sample CompleteRows(Frame data, Specification specification, int order)
    {
        IReadOnlyList<Term> terms = specification.TermsAt(order);
        Sample sample = Sample.Complete(data, terms).Require(terms.Count + 3);
        for (int target = 0; target < data.TargetCount; target++)
        {
            if (Vectors.CentredSumOfSquares(sample.Response(target).Span) == 0)
            {
                throw new ModelException($"{data.Names[target]} is constant. Leave it out of the targets");
            }
        }

        return sample;
    }

    // The criterion is a sum over the targets (section 3.1), so each is fitted alone.
    private static OrderSearch<SystemFit> SearchOrders(
        Frame data, Specification specification, IntRange orders, ComponentEstimator estimator, FitContext context)
    {
        Sample sample = CompleteRows(data, specification, orders.To);
        var highest = new IndexDesign(specification, orders.To, sample);
        var responses = new ReadOnlyMemory<double>[data.TargetCount];
        context.Workers.For(
            responses.Length, i => responses[i] = estimator.WorkingResponse(sample.Response(i), highest.Spaces));

        SystemFit FitOrder(int order)
        {
            IndexDesign design = order == orders.To ? highest : new IndexDesign(specification, order, sample);
            var components = new ComponentFit[responses.Length];
            context.Workers.For(components.Length, i => components[i] = estimator.Search(responses[i], design.Spaces));
            return new SystemFit(design, components);
        }

        return new OrderSearch<SystemFit>(
            orders.Values,
            sample,
            context,
            FitOrder,
            fit => fit.Components.Select(component => (component.ResidualSumOfSquares, component.DegreesOfFreedom)));
    }
}
