using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.Parametric;

/// <summary>Tong's threshold autoregression, by conditional least squares. All targets share the regimes.</summary>
[Fitter("threshold", "Two or three linear regimes, with the delay, thresholds and each regime's order searched.")]
public sealed class ThresholdFitter(ThresholdOptions options) : IFitter, IIgnoresKeys
{
    public DataNeeds Needs(Specification specification)
    {
        DataNeeds needs =
            ThresholdVariables.Needs(specification, options.Candidates(specification), fitsEachOrder: false);
        return needs with { Rows = options.RegimeCounts.From * needs.Rows };
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        IReadOnlyList<Term> candidates = options.Candidates(specification);
        Sample sample = ThresholdVariables.CommonRows(design, candidates, Needs(specification).Rows);
        (Term by, double[] thresholds, int[] orders) = Search(specification, sample, candidates, context);

        int[] regimeOf = ThresholdPredictor.Classify(sample.Column(by).Span, thresholds);
        RegimeForm[] forms = [.. orders.Select(p => new RegimeForm(specification.TermsAt(p), specification.Intercept))];
        SwitchingFit[] fits =
        [
            .. specification.Targets.Select(
                (_, target) => new SwitchingFit(sample, target, regimeOf, forms, options.Variance)),
        ];

        var predictor = new ThresholdPredictor(by, thresholds, [.. fits.Select(fit => fit.Regimes)]);
        var summary = new ThresholdSummary(specification, options, sample, predictor, orders);
        return new FittedModel(
            predictor,
            SwitchingFit.ResidualsOf(sample, fits),
            () => summary.Describe(fits, context))
        {
            DegreesOfFreedomOf = target => fits[target].Rank + thresholds.Length - options.Thresholds.Count,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<ThresholdPredictor>();

    // Threshold variables spend equal degrees of freedom, so all selectors rank them alike.
    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        specification.Orders.From == specification.Orders.To && options.RegimeCounts.From == options.RegimeCounts.To
            ? ModelKeys.Smoother | ModelKeys.Selector
            : ModelKeys.Smoother;

    private (Term By, double[] Thresholds, int[] Orders) Search(
        Specification specification, Sample sample, IReadOnlyList<Term> candidates, FitContext context)
    {
        var nested = new NestedTerms(specification);
        var table = new RegressionTable(
            sample, nested.Terms, specification.Intercept, specification.Targets.Select((_, i) => sample.Response(i)));
        int leastRows = options.LeastRows(options.Thresholds.Count > 0 ? 0 : sample.Count, table.Regressors);

        Func<Term, Arrangement> arrange = Arrangement.Of(sample, candidates);
        var found = new (Partition Partition, double[] Thresholds)[candidates.Count];
        context.Workers.For(candidates.Count, i =>
        {
            Arrangement arrangement = arrange(candidates[i]);
            var search = new ThresholdSearch(table, arrangement, nested.Sizes, leastRows, context);
            if (options.Thresholds.Count > 0)
            {
                int[] cuts = [.. options.Thresholds.Select(arrangement.CutAt)];
                bool enough = RegimeLengths(cuts, sample.Count).Min() >= leastRows;
                found[i] = (enough ? search.At(cuts) : Partition.None, [.. options.Thresholds]);
                return;
            }

            Partition best = options.RegimeCounts.Values.Select(search.Best).Aggregate((a, b) => a.Or(b));
            found[i] = (best, [.. best.Cuts.Select(arrangement.ThresholdAt)]);
        });

        int chosen = Enumerable.Range(0, found.Length).MinBy(i => found[i].Partition.Score);
        (Partition partition, double[] thresholds) = found[chosen];
        return partition.Score < double.PositiveInfinity
            ? (candidates[chosen], thresholds, [.. partition.Orders.Select(order => nested.Orders[order])])
            : throw new ModelException(ExplainFailure(candidates[0], sample.Column(candidates[0]), leastRows));
    }

    private string ExplainFailure(Term by, ReadOnlyMemory<double> variable, int leastRows)
    {
        if (options.Thresholds.Count > 0)
        {
            int[] cuts = [.. options.Thresholds.Select(new Arrangement(variable).CutAt)];
            (int regime, int rows) = RegimeLengths(cuts, variable.Length).Index().MinBy(length => length.Item);
            (double low, double high) = Vectors.Range(variable.Span);
            return $"regime {regime + 1} has {rows} of the {variable.Length} rows and needs {leastRows}. "
                + Invariant($"{by.Name} runs from {low:G6} to {high:G6}: ")
                + "move the threshold, or use fewer terms";
        }

        KeyValuePair<double, int>[] ties = [.. variable.ToArray().CountBy(value => value)];
        (double commonest, int share) = ties.MaxBy(tie => tie.Value);
        return $"no threshold of {by.Name} leaves {leastRows} of the {variable.Length} rows in each of "
            + $"{options.RegimeCounts.From} regimes"
            + (share > 1 ? Invariant($", since {share} rows tie at {commonest:G6} and ties are never split") : "")
            + ". Lower `trim` or the order, or give another threshold variable with `by`";
    }

    private static IEnumerable<int> RegimeLengths(int[] cuts, int count) =>
        cuts.Append(count).Zip(cuts.Prepend(0), (to, from) => to - from);
}
