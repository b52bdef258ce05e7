using System.ComponentModel;
using ModelHost.Fitters.Additive.Describing;

namespace ModelHost.Fitters.Additive;

public sealed record AceOptions : PluginOptions
{
    [Description("Also estimate a rising transform of the response. Forecasts go back through its inverse.")]
    public bool TransformResponse { get; init; }
}

/// <summary>
/// Breiman and Friedman's alternating conditional expectations. Chen and Tsay (1993, section 3.3) leave the response
/// as it is, and only the backfitting half remains.
/// </summary>
[Fitter("ace", "Alternating conditional expectations: an additive model, optionally of a transformed response.")]
public sealed class Ace(AceOptions options) : IRobustFitter, ISmoothTermFitter, IIgnoresKeys
{
    // A handful is usual.
    private const int MaxAlternations = 50;

    // Alternation stops when the unexplained share of the variance falls by less than this share of itself.
    private const double Tolerance = 1e-3;

    public FittedModel Fit(Design design, FitContext context)
    {
        RefuseRobustTransform(context.Loss);
        var model = new FullModel(design, context);
        return options.TransformResponse
            ? Transformed(model, context)
            : TargetFit.Model(model.Fits, context, model.Complete);
    }

    public IPredictor Load(SavedPredictor saved) =>
        options.TransformResponse ? saved.Read<TransformedPredictor>() : saved.Read<AdditivePredictor>();

    public DataNeeds Needs(Specification specification) => options.TransformResponse && !specification.Intercept
        ? throw new ModelException("a transformed response has no natural zero. Remove `intercept: false`")
        : TermLimit.Needs(specification);

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) =>
        options.TransformResponse ? ModelKeys.None : Regressors.IgnoredKeys(specification);

    void IRobustFitter.CheckLoss(Loss loss) => RefuseRobustTransform(loss);

    private void RefuseRobustTransform(Loss loss)
    {
        if (options.TransformResponse && loss != Loss.Squared)
        {
            throw new ModelException(
                "the response is transformed by least squares. Remove `loss` or `transform-response`");
        }
    }

    private static FittedModel Transformed(FullModel model, FitContext context)
    {
        Alternation[] targets = [.. model.Fits.Select((fit, i) => Alternate(fit, i, context))];
        var predictor = new TransformedPredictor(
            Array.ConvertAll(targets, target => target.Fit.Function),
            Array.ConvertAll(targets, target => target.Scale));

        Sample sample = model.Regressors.Sample;
        var residuals = new Residuals(sample, [.. targets.Select((_, target) => Errors(predictor, sample, target))])
        {
            Shocks = [.. targets.Select(target => (ReadOnlyMemory<double>)target.Fit.Residuals)],
        };
        return new FittedModel(
            predictor,
            residuals,
            () => [.. targets.Select((fit, target) => model.Complete(target, fit.Describe(context)))])
        {
            DegreesOfFreedomOf = target => targets[target].DegreesOfFreedom,
        };
    }

    private static Alternation Alternate(TermFit start, int target, FitContext context)
    {
        TargetFit Complete(AdditiveFit from, double[] response) =>
            new((start with { Blocks = from }).Complete(start.Kept), response, context.Workers);

        string name = start.Regressors.Specification.Targets[target];
        var smoother = new ResponseSmoother(name, start.Blocks.Response, context);
        ResponseTransform transform = smoother.Identity();
        TargetFit fit = Complete(
            AdditiveFit.Empty(start.Blocks.Blocks, [transform.Values], intercept: true, context)[0],
            transform.Values);
        bool converged = false;
        for (int alternation = 0; alternation < MaxAlternations && !converged; alternation++)
        {
            ResponseTransform next = smoother.Smooth(fit.Fitted());
            TargetFit refit = Complete(fit.Fit.For(next.Values), next.Values);

            // The transform has variance 1, so the sums of squares compare.
            converged = refit.Fit.ResidualSumOfSquares >= (1 - Tolerance) * fit.Fit.ResidualSumOfSquares;
            (transform, fit) = converged ? (transform, fit) : (next, refit);
        }

        return new Alternation(name, transform, fit, smoother.Invert(transform, fit.Fitted()), converged);
    }

    private static ReadOnlyMemory<double> Errors(TransformedPredictor predictor, Sample sample, int target)
    {
        double[] means = new double[sample.Count], errors = sample.Response(target).ToArray();
        predictor.Predict(sample, target, means);
        Vectors.AddScaled(errors, -1, means);
        return errors;
    }

    private sealed record Alternation(
        string Name, ResponseTransform Transform, TargetFit Fit, ResponseScale Scale, bool Converged)
    {
        public double DegreesOfFreedom => Fit.Fit.DegreesOfFreedom + Transform.DegreesOfFreedom;

        public Equation Describe(FitContext context)
        {
            Equation equation = AdditiveDescription.Of(Fit, context);
            Curve curve = Transform.Curve;
            double[] grid = CurveEstimate.Grid(curve.Low, curve.High);
            return equation with
            {
                DegreesOfFreedom = DegreesOfFreedom,
                Converged = equation.Converged && Converged,
                Curves =
                [
                    .. equation.Curves,
                    new CurveEstimate(CurveKind.Response, Name, Name, grid, Array.ConvertAll(grid, curve.Evaluate)),
                ],
            };
        }
    }
}
