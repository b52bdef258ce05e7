using ModelHost.Numerics;

namespace ModelHost.Fitters.CurveAutoregression;

/// <summary>
/// The smooth and local FAR(1) models of Li and Genton (2009, section 6.2), each target by itself. Their years begin
/// in January; here each season has a model, so that a forecast can begin in any month.
/// </summary>
[Fitter("curve-ar", "Functional autoregression: forecasts each year's curve from the year before.")]
public sealed class CurveAutoregressionFitter(CurveAutoregressionOptions options) : IFitter, IIgnoresKeys
{
    private static readonly double?[] LocalBandwidths = [8, 4, 2, 1.4, 1, 0.7, 0.5];

    public DataNeeds Needs(Specification specification)
    {
        if (specification.Orders.To > 0 || specification.Terms.Count > 0 || !specification.Intercept)
        {
            throw new ModelException(
                "curve-ar takes no `order`, `terms` or `intercept`. Remove them; `period` sets the curve's length");
        }

        int pairs = Season.LeastPairs + Math.Max(0, options.Components.From - 1);
        return new DataNeeds(options.Period, (pairs + 1) * options.Period - 1);
    }

    public FittedModel Fit(Design design, FitContext context)
    {
        Specification specification = design.Specification;
        Tuned[] fits =
            [.. specification.Targets.Select((_, target) => CrossValidate(design.Data, target, context.Workers))];
        var predictor = new CurvePredictor([.. fits.Select(fit => fit.Models)]);
        var sample = Sample.Complete(
            design.Data, (specification with { Orders = options.Period }).AllTerms);

        double[][] residuals = [.. fits.Select((_, target) => OneStepErrors(predictor, sample, target))];
        return new FittedModel(
            predictor,
            new Residuals(sample, [.. residuals]) { Shocks = [.. residuals.Select(e => Standardized(e, sample))] },
            () => [.. fits.Select(Describe)])
        {
            // The noise of a forecast is scaled by cross-validated errors, which have no optimism to correct.
            DegreesOfFreedomOf = _ => 0,
        };
    }

    public IPredictor Load(SavedPredictor saved) => saved.Read<CurvePredictor>();

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => ModelKeys.Smoother | ModelKeys.Selector;

    /// <summary>The number of components and the bandwidth with the least error over all seasons.</summary>
    private Tuned CrossValidate(Frame data, int target, Workers workers)
    {
        var seasons = new Season[options.Period];
        workers.For(seasons.Length, season => seasons[season] = new Season(data, target, season, options));
        int capacity = Math.Min(options.Period, seasons.Min(season => season.Capacity));
        if (options.Components.From > capacity)
        {
            throw new ModelException(FormattableString.Invariant(
                $"{data.Names[target]} has too few unbroken curves for {options.Components.From} components. ")
                + FormattableString.Invariant($"Ask for at most {capacity}"));
        }

        double?[] bandwidths =
            options is { Method: CurveMethod.Local, Bandwidth: null } ? LocalBandwidths : [options.Bandwidth];
        return new IntRange(options.Components.From, Math.Min(options.Components.To, capacity)).Values
            .SelectMany(_ => bandwidths, (components, bandwidth) => FitAll(seasons, components, bandwidth, workers))
            .MinBy(fit => fit.MeanSquaredError)!;
    }

    private static Tuned FitAll(Season[] seasons, int components, double? bandwidth, Workers workers)
    {
        var models = new SeasonModel[seasons.Length];
        double[] spent = new double[seasons.Length];
        workers.For(seasons.Length, i => (models[i], spent[i]) = seasons[i].Fit(components, bandwidth));
        double error = models.Average(model => model.Errors.TotalVariance()) / seasons.Length;
        return new Tuned(models, spent.Sum(), error);
    }

    private static double[] OneStepErrors(CurvePredictor predictor, Sample sample, int target)
    {
        double[] fitted = new double[sample.Count];
        predictor.Predict(sample, target, fitted);
        double[] errors = sample.Response(target).ToArray();
        Vectors.AddScaled(errors, -1, fitted);
        return errors;
    }

    // The error chains hold each season's scale, so the shocks have variance 1 in every season.
    private double[] Standardized(double[] residuals, Sample sample)
    {
        double[] shocks = new double[residuals.Length];
        foreach (IGrouping<int, int> rows in
            Enumerable.Range(0, sample.Count).GroupBy(row => Season.Of(sample.TimeOf(row), options.Period)))
        {
            double scale = Math.Sqrt(rows.Average(row => residuals[row] * residuals[row]));
            foreach (int row in rows)
            {
                shocks[row] = scale > 0 ? residuals[row] / scale : 0;
            }
        }

        return shocks;
    }

    private static Equation Describe(Tuned fit)
    {
        List<Coefficient> tuning = [new("components", fit.Models.Max(model => model.Components.Axes.Length), null)];
        if (fit.Models[0].Bandwidth is double bandwidth)
        {
            tuning.Add(new Coefficient("bandwidth", bandwidth, null));
        }

        const string Detail = "the mean squared error over the next curve, leaving out one pair of curves at a time";
        return new Equation
        {
            DegreesOfFreedom = fit.DegreesOfFreedom,
            Coefficients = tuning,
            Findings = [new Finding("cross-validation", "measured", fit.MeanSquaredError, Detail)],
        };
    }

    private sealed record Tuned(SeasonModel[] Models, double DegreesOfFreedom, double MeanSquaredError);
}
