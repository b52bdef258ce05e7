using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Conditional least squares for a model written as expressions. Every target has the same form, and coefficients and
/// structure parameters of its own.
/// </summary>
[Fitter("parametric", "Terms and regimes written as expressions, with structure parameters fixed or estimated.")]
public sealed class ParametricFitter(ParametricOptions options) : IFitter, IIgnoresKeys
{
    public DataNeeds Needs(Specification specification)
    {
        var form = ParametricForm.Of(specification, options);
        if (specification.Orders.From != specification.Orders.To)
        {
            throw new ModelException(
                $"it fits the terms as written, so `order` must be one number, not {specification.Orders}. "
                + "To search orders, use the linear or threshold fitter");
        }

        if (!form.Expressions.Any())
        {
            throw new ModelException("it has nothing to regress on. Give it `terms`, an `order` or `regimes`");
        }

        IEnumerable<string> used = form.Expressions.SelectMany(expression => expression.Parameters.Keys);
        if (options.Parameters.Keys.Except(used).FirstOrDefault() is string unused)
        {
            throw new ModelException($"no term or condition uses the parameter {unused}. Use it or remove it");
        }

        if (options.By?.AsLag is Lag by && !form.Expressions.Any(expression => expression.Lags.Contains(by)))
        {
            throw new ModelException($"`by` is {options.By.Name}, which no term or condition reads. Give one they do");
        }

        return new DataNeeds(form.Expressions.Max(term => term.Memory), form.Regimes.Sum(regime => regime.LeastRows));
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        var written = ParametricForm.Of(specification, options);

        // Values of the parameters are compared on the rows that every regime could use.
        Sample common = ThresholdVariables.CommonRows(design, written.Expressions, Needs(specification).Rows);
        StructureProfile[] profiles =
        [
            .. specification.Targets
                .Select((_, target) => new StructureProfile(written, options.Parameters, common, target)),
        ];
        Structure[] structures = [.. profiles.Select(profile => new StructureSearch(profile, context.Workers).Run())];

        ParametricForm[] forms = [.. structures.Select(structure => written.With(structure.Values))];
        Sample sample = UsableRows(design.Data, forms);
        SwitchingFit[] fits =
        [
            .. forms.Select((form, target) =>
                new SwitchingFit(sample, target, Assign(form, sample), form.Regimes, options.Variance)),
        ];

        var predictor = new ParametricPredictor(
            [.. forms.Select(form => form.Conditions.Take(form.Regimes.Count - 1).ToArray())],
            [.. fits.Select(fit => fit.Regimes)]);
        var summary = new ParametricSummary(specification, options, sample, predictor);
        return new FittedModel(
            predictor,
            SwitchingFit.ResidualsOf(sample, fits),
            () => [.. fits.Select((fit, target) => summary.Describe(fit, structures[target], profiles[target]))])
        {
            DegreesOfFreedomOf = target => fits[target].Rank + structures[target].Values.Count,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<ParametricPredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => ModelKeys.Smoother | ModelKeys.Selector;

    // A row is used when the conditions and its own regime's terms exist, as in Tsay's Table 9.
    private static Sample UsableRows(Frame data, ParametricForm[] forms)
    {
        var classified = Sample.Complete(data, forms[0].Conditions);
        Sample[] complete = [.. forms[0].Regimes.Select(regime => Sample.Complete(data, regime.Terms))];
        int[][] regimes = [.. forms.Select(form => form.Classify(classified))];
        return new Sample(
            data, [.. classified.Rows.ToArray().Where((row, i) => regimes.All(regimeOf => Has(regimeOf[i], row)))]);

        // A row with no regime is kept, to be reported.
        bool Has(int regime, int row) =>
            regime < 0 || regime >= complete.Length || complete[regime].Rows.BinarySearch(row) >= 0;
    }

    private static int[] Assign(ParametricForm form, Sample sample)
    {
        int[] regimeOf = form.Classify(sample);
        if (regimeOf.IndexOfAnyExceptInRange(0, form.Regimes.Count - 1) is int stray and >= 0)
        {
            string time = sample.Data.TimeLabel(sample.TimeOf(stray));
            throw new ModelException(regimeOf[stray] == RegimePredictor.Undefined
                ? $"a regime's condition is not a number at time {time}. Look for the log or root of a negative value"
                : $"no regime's condition holds at time {time}. Add a last regime with no `when`, to take the rest");
        }

        foreach ((int index, RegimeForm regime) in form.Regimes.Index())
        {
            if (regimeOf.Count(index) < regime.LeastRows)
            {
                throw new ModelException(
                    $"regime {index + 1}, where {form.Describe(index)}, has {regimeOf.Count(index)} of the "
                    + $"{sample.Count} rows and needs {regime.LeastRows}. Use fewer terms, or change the condition, "
                    + "which applies on the transformed scale");
            }
        }

        return regimeOf;
    }
}
