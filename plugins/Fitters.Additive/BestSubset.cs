using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Fitters.Additive.Describing;

namespace ModelHost.Fitters.Additive;

public sealed record BestSubsetOptions : PluginOptions
{
    [Description("Every subset is fitted for up to this many terms; with more, the search is stepwise.")]
    [Range(0, 24)]
    public int MaxExhaustive { get; init; } = 16;

    [Description("The most terms in a subset. Left out, there is no limit.")]
    [Range(1, int.MaxValue)]
    public int? MaxSize { get; init; }
}

/// <summary>The three steps of section 4.1 of Chen and Tsay (1993), with the selector in place of the eye.</summary>
[Fitter("best-subset", "Additive model on the best subset of its terms, with the best R² of each size.")]
public sealed class BestSubset(BestSubsetOptions options)
    : IRobustFitter, IFamilyFitter, ISmoothTermFitter, IIgnoresKeys
{
    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        var regressors = new Regressors(design, specification.AllTerms);
        TermFit[] empty = Array.ConvertAll(regressors.EmptyFits(context), fit => fit.ReadyForSearch());

        // Unless there is a range to choose from, the residual variance by order is only reported.
        var orders = new Lazy<OrderSearch<SubsetFit[]>>(() => SearchOrders(regressors, empty, context));
        IntRange range = specification.Orders;
        int order = range.From < range.To ? orders.Value.Best(range.From).Order : range.To;

        int[] terms = regressors.PositionsOf(specification.TermsAt(order));
        bool exhaustive = terms.Length <= options.MaxExhaustive;
        int maxSize = Math.Min(terms.Length, options.MaxSize ?? terms.Length);
        ChosenSubset[] choices = Array.ConvertAll(empty, fit =>
            Choose(
                new SubsetSearch(fit, terms, maxSize, context.Workers).BestOfEachSize(exhaustive),
                fit.TotalSumOfSquares));

        string stepwise = $"the search was stepwise, since {terms.Length} terms are more than `max-exhaustive` "
            + $"({options.MaxExhaustive})";
        int longestLag = specification.AllTerms.Select(term => term.Memory).DefaultIfEmpty().Max();
        return TargetFit.Model(
            Array.ConvertAll(choices, choice => choice.Fit.Complete(choice.Fit.Kept)),
            context,
            (target, equation) => equation with
            {
                Order = range.To > 0 ? order : null,
                Messages = exhaustive ? equation.Messages : [.. equation.Messages, stepwise],
                Subsets =
                [
                    .. orders.Value.Summarize(
                        target,
                        range.To > 0 ? order : longestLag,
                        fits => fits[target].Terms,
                        regressors.TotalOf(target, empty[target])),
                    .. choices[target].Rows.Select(row => row.Chosen
                        ? row with { Curves = [.. equation.Curves.Where(curve => curve.Category is null)] }
                        : row),
                ],
            });
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<AdditivePredictor>();

    public DataNeeds Needs(Specification specification) => TermLimit.Needs(specification);

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => Regressors.IgnoredKeys(specification);

    // With no `order` in the study, order l holds the terms that reach back at most l rows, as in NAARX(l, l).
    private static OrderSearch<SubsetFit[]> SearchOrders(Regressors regressors, TermFit[] empty, FitContext context)
    {
        Specification specification = regressors.Specification;
        (IntRange range, IReadOnlyList<Term> terms) = (specification.Orders, specification.Terms);
        IEnumerable<int> orders = range.To > 0
            ? new IntRange(Math.Min(1, range.From), range.To).Values
            : terms.Select(term => term.Memory).Distinct().Order();
        IEnumerable<Term> TermsAt(int order) =>
            range.To > 0 ? specification.TermsAt(order) : terms.Where(term => term.Memory <= order);
        return SubsetFit.SearchOrders(regressors, empty, orders, TermsAt, context);
    }

    // The empty subset competes too, but has a row only if it wins.
    private static ChosenSubset Choose(IEnumerable<TermFit> bestOfEachSize, double total)
    {
        List<SubsetSummary> rows = [];
        TermFit? chosen = null;
        foreach (TermFit fit in bestOfEachSize)
        {
            (string[] terms, double sumOfSquares, _) = SubsetFit.Of(fit);
            double explained = total > 0 ? 1 - sumOfSquares / total : 0;
            double variance = sumOfSquares / fit.Regressors.Sample.Count;
            rows.Add(new("subset", rows.Count, terms, explained, variance, Chosen: false)
            {
                Curves = AdditiveDescription.BareCurves(fit),
            });
            chosen = chosen is null || fit.Score < chosen.Score ? fit : chosen;
        }

        int size = chosen!.Kept.Length;
        rows[size] = rows[size] with { Chosen = true };
        return new ChosenSubset(chosen, size == 0 ? rows : rows[1..]);
    }

    private sealed record ChosenSubset(TermFit Fit, List<SubsetSummary> Rows);
}
