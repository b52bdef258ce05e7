namespace ModelHost.Fitters.Additive;

/// <summary>
/// Each target fitted on every term of one order, which the selector chooses if the study gave a range.
/// </summary>
internal sealed class FullModel
{
    private readonly int order;
    private readonly double[] totals = [];
    private readonly OrderSearch<SubsetFit[]>? search;

    public FullModel(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        Regressors = new Regressors(design, specification.AllTerms);
        TermFit[] empty = Regressors.EmptyFits(context);
        order = specification.Orders.To;
        if (specification.Orders.From < order)
        {
            empty = Array.ConvertAll(empty, fit => fit.ReadyForSearch());
            search = SubsetFit.SearchOrders(
                Regressors, empty, specification.Orders.Values, specification.TermsAt, context);
            order = search.Best().Order;
            totals = [.. empty.Select((fit, target) => Regressors.TotalOf(target, fit))];
        }

        // A lower order has more complete rows than those it was compared on.
        if (order < specification.Orders.To)
        {
            Regressors = new Regressors(design, specification.TermsAt(order));
            empty = Regressors.EmptyFits(context);
        }

        Fits = Array.ConvertAll(empty, fit => fit.Complete([.. Enumerable.Range(0, Regressors.Count)]));
    }

    public Regressors Regressors { get; }

    public TermFit[] Fits { get; }

    /// <summary>Adds the order, and the search for it, to a target's equation.</summary>
    public Equation Complete(int target, Equation equation) => equation with
    {
        Order = order > 0 || search is not null ? order : null,
        Subsets = search?.Summarize(target, order, fits => fits[target].Terms, totals[target]) ?? [],
    };
}
