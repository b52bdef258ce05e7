using ModelHost.Numerics;

namespace ModelHost.Fitters.ExponentialSmoothing;

[Fitter("exponential-smoothing", "A level, trend and season that adapt to each error; the selector picks the form.")]
public sealed class ExponentialSmoothingFitter(ExponentialSmoothingOptions options) : IFitter, IIgnoresKeys
{
    // Rows beyond the parameters, without which AICc is undefined.
    private const int SpareRows = 3;

    public DataNeeds Needs(Specification specification) => specification.AllTerms.Count == 0
        ? new DataNeeds(0, Forms().Min(RowsNeeded))
        : throw new ModelException("exponential smoothing has no regressors. Remove `order` and `terms`");

    public FittedModel Fit(Design design, FitContext context)
    {
        Sample sample = Sample.Complete(design.Data, []);
        SmoothingForm[] forms = [.. Forms().Where(form => RowsNeeded(form) <= sample.Count)];
        if (forms.Length == 0)
        {
            throw new ModelException(FormattableString.Invariant(
                $"exponential smoothing needs {Forms().Min(RowsNeeded)} rows, and the series has {sample.Count}"));
        }

        FittedForm[] chosen =
            [.. Enumerable.Range(0, design.Data.TargetCount).Select(target => Choose(forms, sample, target, context))];
        return new FittedModel(
            new LinearFilterPredictor<SmoothingFilter>([.. chosen.Select(fit => fit.Filter)]),
            new Residuals(sample, [.. chosen.Select(fit => fit.Residuals)]),
            () => [.. chosen.Select(Describe)])
        {
            DegreesOfFreedomOf = target => chosen[target].Form.DegreesOfFreedom,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<LinearFilterPredictor<SmoothingFilter>>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        ModelKeys.Intercept | ModelKeys.Smoother | (Forms().Count() == 1 ? ModelKeys.Selector : 0);

    // A season must be seen twice to be told from noise.
    private static int RowsNeeded(SmoothingForm form) => Math.Max(form.DegreesOfFreedom + SpareRows, 2 * form.Period);

    private static FittedForm Choose(SmoothingForm[] forms, Sample sample, int target, FitContext context)
    {
        var fits = new FittedForm[forms.Length];
        context.Workers.For(forms.Length, i => fits[i] = forms[i].Estimate(sample, target, context.Workers));

        // Among exact fits the simplest must win, not the one with the least rounding error.
        double floor = 1e-20 * Vectors.CentredSumOfSquares(sample.Response(target).Span);
        return fits.MinBy(fit => context.Selector.Score(
            sample.Count, Math.Max(Vectors.SumOfSquares(fit.Residuals), floor), fit.Form.DegreesOfFreedom))!;
    }

    private static Equation Describe(FittedForm fit) => new()
    {
        DegreesOfFreedom = fit.Form.DegreesOfFreedom,
        Converged = fit.Converged,
        Coefficients = fit.Form.Coefficients(fit.Filter),
        Findings = [new Finding("form", fit.Form.Description, null, $"The model has {fit.Form.Description}.")],
    };

    private IEnumerable<SmoothingForm> Forms() =>
        from period in new[] { 1, options.Period }.Distinct()
        where options.Seasonal is null || options.Seasonal == period > 1
        from trend in Enum.GetValues<TrendForm>()
        where options.Trend is null || options.Trend == trend
        select new SmoothingForm(trend, period);
}
