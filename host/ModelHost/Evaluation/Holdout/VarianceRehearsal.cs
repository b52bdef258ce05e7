using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// Tries a variance on a fit's residuals. It is fitted to the first three quarters of them, and must then predict the
/// size of the others better than a constant does.
/// </summary>
internal static class VarianceRehearsal
{
    /// <summary>The gain in log likelihood from which a variance is supported: odds of about 20 to 1.</summary>
    public const double Support = 3;

    private const int MostRows = 3000;

    /// <summary>The gain in Laplace log likelihood, which no single error can rule, per target.</summary>
    /// <exception cref="ModelException">The variance cannot be fitted.</exception>
    public static double Gain(Residuals residuals, Choice plugin, ModelFitter fitter, Workers workers)
    {
        int count = residuals.Sample.Count, first = Math.Max(0, count - MostRows), cut = count - (count - first) / 4;
        var early = new Residuals(
            new Sample(residuals.Sample.Data, residuals.Sample.Rows[first..cut].ToArray()),
            [.. residuals.Values.Select(values => values[first..cut])]);
        (FittedVariance[] fits, Residuals standardized) = fitter.FitVariance(early, workers);
        var variance = new MemberVariance(plugin, [.. fits.Select(fit => fit.Predictor)]);
        return Enumerable.Range(0, fits.Length).Average(target =>
        {
            double[] past = early.Values[target].ToArray();
            double constant = past.Average(Math.Abs), unit = standardized.Shocks[target].ToArray().Average(Math.Abs);
            IScaleFilter filter = variance.Start(target, past, count: 1);
            return plugin.Guard(() => Enumerable.Range(cut, count - cut).Sum(i =>
            {
                double error = residuals.Values[target].Span[i];
                double[] scale = new double[1];
                filter.Predict(new Sample(residuals.Sample.Data, [residuals.Sample.Rows[i]]), scale);
                filter.Update([error]);
                return LogDensity(error, unit * scale[0]) - LogDensity(error, constant);
            }));
        });
    }

    private static double LogDensity(double error, double scale) => -Math.Log(2 * scale) - Math.Abs(error) / scale;
}
