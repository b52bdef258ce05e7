using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.Additive;

public sealed record BrutoOptions : PluginOptions
{
    [Description("Terms of a lower weight are dropped. A weight of 0.01 is worth 1% of the residual variance.")]
    [Range(0.0, 1.0)]
    public double MinWeight { get; init; } = 0.01;
}

/// <summary>Adaptive backfitting, as in sections 3.4 and 4.2 of Chen and Tsay (1993).</summary>
[Fitter("bruto", "Additive model that selects its terms: each is dropped, linear or smooth.")]
public sealed class Bruto(BrutoOptions options) : IRobustFitter, IFamilyFitter, ISmoothTermFitter, IIgnoresKeys
{
    // The second pass lets a term come back that the first gave up for a rival.
    private const int Passes = 2;

    public FittedModel Fit(Design design, FitContext context)
    {
        var regressors = new Regressors(design, design.Specification.AllTerms);
        Selection[] selections = Array.ConvertAll(
            regressors.EmptyFits(context, TermLimit.Candidates), fit => Select(fit.ReadyForSearch(), context.Workers));
        return TargetFit.Model(
            Array.ConvertAll(selections, selection => selection.Fit.Complete(selection.Fit.Kept)),
            context,
            (target, equation) => selections[target].Describe(regressors, equation));
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<AdditivePredictor>();

    public DataNeeds Needs(Specification specification) => TermLimit.Needs(specification, TermLimit.Candidates);

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => Regressors.IgnoredKeys(specification);

    private Selection Select(TermFit empty, Workers workers)
    {
        List<int> candidates = [.. Enumerable.Range(0, empty.Regressors.Count)];
        (TermFit fit, Dictionary<int, double> weighed) =
            DropAndRefit(Descend(empty, candidates, workers), candidates, workers);

        // The lightest term is struck off, and the rest weighed again, until all are heavy enough.
        while (true)
        {
            int[] kept = fit.Kept;
            double[] weights = new double[kept.Length];
            workers.For(kept.Length, k => weights[k] =
                weighed.TryGetValue(kept[k], out double weight) ? weight : fit.LeadOver(fit.Without(kept[k])));
            int lightest = kept.Length == 0 ? -1 : SortOrder.Of(weights)[0];
            if (lightest < 0 || weights[lightest] >= options.MinWeight)
            {
                return new Selection(fit, weights);
            }

            candidates.Remove(kept[lightest]);
            fit = Descend(fit.Without(kept[lightest]), candidates, workers);
            weighed.Clear();
        }
    }

    private static TermFit Descend(TermFit fit, List<int> candidates, Workers workers, TermFit? rival = null)
    {
        List<int> proposers = candidates;
        while (BestUpdate(fit, proposers, workers) is var (updated, term))
        {
            if (rival is not null && !CouldCatchUp(fit, updated, rival, candidates.Count))
            {
                return updated;
            }

            // The term that moved has just had its best setting, or nearly so once the others are refitted. The
            // difference matters only where the outcome is compared with a rival's.
            (fit, proposers) = (updated, rival is null ? candidates.FindAll(j => j != term) : candidates);
        }

        return fit;
    }

    // The best update comes first, so a descent is lost if so many more steps like its last would leave it behind.
    private static bool CouldCatchUp(TermFit before, TermFit after, TermFit rival, int steps)
    {
        bool Reaches(Func<TermFit, double> measure) =>
            measure(after) - measure(rival) <= steps * Math.Abs(measure(before) - measure(after));

        return Reaches(fit => fit.ResidualSumOfSquares) || Reaches(fit => fit.Score);
    }

    // A false lag that is taken early can shut out the true one (section 4.3), and no single update undoes that. So
    // the descent is tried again without each kept term. Outcomes compare as subsets do in section 4.1: by R² within a
    // size, so that a line is not kept in place of a curve just for being cheaper, and by the selector across sizes.
    private static (TermFit Fit, Dictionary<int, double> Weights) DropAndRefit(
        TermFit fit, List<int> candidates, Workers workers)
    {
        // Of the terms that the present fit has been tried without.
        Dictionary<int, double> weights = [];
        for (int pass = 0; pass < Passes; pass++)
        {
            foreach (int term in fit.Kept.Where(term => fit.Kept.Contains(term) && !weights.ContainsKey(term)))
            {
                TermFit without = fit.Without(term);
                weights[term] = fit.LeadOver(without);
                TermFit other = Descend(without, candidates.FindAll(j => j != term), workers, rival: fit);
                bool better = other.Kept.Length == fit.Kept.Length
                    ? other.ResidualSumOfSquares < fit.ResidualSumOfSquares
                    : other.Beats(fit);
                if (better)
                {
                    fit = other;
                    weights.Clear();
                }
            }
        }

        return (fit, weights);
    }

    // Every term proposes its best setting, and the one that lowers the criterion most is taken, if any does.
    private static Step? BestUpdate(TermFit fit, List<int> candidates, Workers workers)
    {
        var proposals = new Update?[candidates.Count];
        workers.For(proposals.Length, k => proposals[k] =
            fit.BestChange(candidates[k]) is var (make, score) ? new Update(candidates[k], make, score) : null);

        // Backfitting proposes with the other curves held, so a gain may not survive their refit.
        return proposals
            .OfType<Update>()
            .OrderBy(proposal => proposal.Score)
            .Select(proposal => new Step(proposal.Make(), proposal.Term))
            .FirstOrDefault(step => step.Fit.Beats(fit));
    }

    private sealed record Update(int Term, Func<TermFit> Make, double Score);

    private sealed record Step(TermFit Fit, int Term);

    private sealed record Selection(TermFit Fit, double[] Weights)
    {
        public Equation Describe(Regressors regressors, Equation equation)
        {
            Specification specification = regressors.Specification;
            string[] kept = Fit.Names;
            double? WeightOf(string term) => Array.IndexOf(kept, term) is int k and >= 0 ? Weights[k] : null;
            bool Suffices(int order) => !kept.Except(specification.TermsAt(order).Select(term => term.Name)).Any();
            return equation with
            {
                Order = specification.Orders.To > 0 ? specification.Orders.Values.First(Suffices) : null,
                Terms = [.. equation.Terms.Select(term => term with { Weight = WeightOf(term.Term) })],
            };
        }
    }
}
