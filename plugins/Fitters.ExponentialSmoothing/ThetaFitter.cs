using ModelHost.Numerics;

namespace ModelHost.Fitters.ExponentialSmoothing;

/// <summary>
/// Assimakopoulos and Nikolopoulos's theta method, in the form that Hyndman and Billah found for it: simple
/// exponential smoothing, with a drift of half the slope of a least-squares line.
/// </summary>
[Fitter("theta", "The theta method: simple exponential smoothing, which drifts at half the series' slope.")]
public sealed class ThetaFitter : IFitter, IIgnoresKeys
{
    // The smoothing parameter, the first level and the slope.
    private const int Parameters = 3;

    public DataNeeds Needs(Specification specification) => specification.AllTerms.Count == 0
        ? new DataNeeds(0, Parameters + 2)
        : throw new ModelException("theta has no regressors. Remove `order` and `terms`");

    public FittedModel Fit(Design design, FitContext context)
    {
        Sample sample = Sample.Complete(design.Data, []).Require(Parameters + 2);
        var level = new SmoothingForm(TrendForm.None, Period: 1);
        FittedForm[] levels =
            [.. Enumerable.Range(0, design.Data.TargetCount).Select(i => level.Estimate(sample, i, context.Workers))];
        ThetaFilter[] filters =
            [.. levels.Select((fit, target) => new ThetaFilter(fit.Filter.Alpha, Slope(sample, target) / 2))];
        return new FittedModel(
            new LinearFilterPredictor<ThetaFilter>(filters),
            new Residuals(sample, [.. filters.Select((filter, target) => filter.Residuals(sample, target))]),
            () => [.. filters.Zip(levels, (filter, fit) => Describe(filter, fit.Converged))])
        {
            DegreesOfFreedomOf = _ => Parameters,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<LinearFilterPredictor<ThetaFilter>>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        ModelKeys.Intercept | ModelKeys.Smoother | ModelKeys.Selector;

    private static double Slope(Sample sample, int target)
    {
        double[] times = Array.ConvertAll(sample.Rows.ToArray(), row => (double)row);
        return new LeastSquares(sample.Count, [times], intercept: true).Fit(sample.Response(target).Span).Slopes[0];
    }

    private static Equation Describe(ThetaFilter filter, bool converged) => new()
    {
        DegreesOfFreedom = Parameters,
        Converged = converged,
        Coefficients = [new("alpha", filter.Alpha, null), new("drift", filter.Drift, null)],
    };
}
