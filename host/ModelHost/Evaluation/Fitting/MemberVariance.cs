using System.Buffers;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>A member's fitted variance. Whatever goes wrong in it names the plugin.</summary>
/// <param name="Plugin">The variance, with its options.</param>
/// <param name="Predictors">One per target.</param>
internal sealed record MemberVariance(Choice Plugin, IReadOnlyList<IScalePredictor> Predictors)
{
    /// <summary>The most past errors that any target's scale reads.</summary>
    public int Memory { get; } = Math.Max(0, Plugin.Guard(() => Predictors.Max(predictor => predictor.Memory)));

    /// <summary>
    /// The errors whose size a variance explains. They are the shocks, unless the predictor shapes those into errors,
    /// which the variance then does in its place.
    /// </summary>
    public static Residuals ErrorsOf(FittedModel mean) =>
        mean.Predictor is INoisePredictor ? mean.Residuals : mean.Residuals with { Values = mean.Residuals.Shocks };

    /// <summary>
    /// Fits a variance to each target's residuals, and makes its shocks the residuals over their scales.
    /// </summary>
    public static (FittedVariance[] Fits, Residuals Standardized) Fit(
        Choice plugin, Residuals residuals, FitContext context)
    {
        var fits = new FittedVariance[residuals.Values.Count];
        var shocks = new ReadOnlyMemory<double>[fits.Length];
        for (int target = 0; target < fits.Length; target++)
        {
            fits[target] = plugin.Call((IVariance variance) => variance.Fit(residuals, target, context));
            double[] scales = fits[target].Scales.ToArray();
            if (scales.Length != residuals.Sample.Count || !scales.All(scale => double.IsFinite(scale) && scale > 0))
            {
                throw new ModelException($"{plugin.Plugin} did not return one finite, positive scale per residual");
            }

            shocks[target] = residuals.Values[target].ToArray().Zip(scales, (error, scale) => error / scale).ToArray();
        }

        return (fits, residuals with { Shocks = shocks });
    }

    /// <summary>Adds what the variance says of one target to the equation of its mean.</summary>
    public Equation Describe(Equation mean, FittedVariance fit, ReadOnlyMemory<double> shocks)
    {
        Equation variance = Plugin.Guard(fit.Describe);
        return mean with
        {
            DegreesOfFreedom = mean.DegreesOfFreedom + variance.DegreesOfFreedom,
            LikelihoodVariance = shocks.ToArray().Average(shock => shock * shock)
                * Math.Exp(2 * fit.Scales.ToArray().Average(Math.Log)),
            RegimeVariance = null,
            Converged = mean.Converged && variance.Converged,
            Messages = [.. mean.Messages, .. variance.Messages],
            Coefficients = [.. mean.Coefficients, .. variance.Coefficients],
            Curves = [.. mean.Curves, .. variance.Curves],
            Trajectories = [.. mean.Trajectories, .. variance.Trajectories],
            Tests = [.. mean.Tests, .. variance.Tests],
            Findings = [.. mean.Findings, .. variance.Findings],
        };
    }

    public IScaleFilter Start(int target, double[] pastErrors, int count) => Plugin.Guard(() =>
    {
        IScalePredictor predictor = Predictors[target];
        return predictor.Start(pastErrors.AsSpan(Math.Max(0, pastErrors.Length - predictor.Memory)), count);
    });

    /// <summary>The scale of an observed error at one row, of which the filter is then told.</summary>
    public double Follow(IScaleFilter filter, Sample row, double error) => Plugin.Guard(() =>
    {
        double[] scale = new double[1];
        filter.Predict(row, scale);
        filter.Update([error]);
        return scale[0];
    });

    /// <summary>Turns the next shock of each path into its error, and tells the filter of that.</summary>
    public void Scale(IScaleFilter filter, Histories histories, double[] shocks) => Plugin.Guard(() =>
    {
        double[] scales = ArrayPool<double>.Shared.Rent(shocks.Length);
        filter.Predict(histories, scales.AsSpan(0, shocks.Length));
        for (int path = 0; path < shocks.Length; path++)
        {
            shocks[path] *= scales[path];
        }

        ArrayPool<double>.Shared.Return(scales);
        filter.Update(shocks);
        return true;
    });
}
