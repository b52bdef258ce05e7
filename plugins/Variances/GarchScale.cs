using System.Text.Json.Serialization;

namespace ModelHost.Variances;

/// <summary>The GARCH(1, 1) recursion.</summary>
/// <param name="Omega">The constant.</param>
/// <param name="Alpha">The weight of the last squared error.</param>
/// <param name="Beta">The weight of the last variance.</param>
/// <param name="Initial">What stands for both of those before the first row: the residuals' mean square.</param>
internal sealed record GarchScale(double Omega, double Alpha, double Beta, double Initial) : IScalePredictor
{
    // Errors are read until their weight falls to this share, but no further back than so many rows.
    private const double Forgotten = 1e-6;
    private const int LongestMemory = 1000;

    [JsonIgnore]
    public int Memory => (int)Math.Clamp(Math.Log(Forgotten) / Math.Log(Beta) + 1, 1, LongestMemory);

    /// <summary>The variance of each error given those before it, and last that of the next.</summary>
    public double[] Variances(ReadOnlySpan<double> errors)
    {
        double[] variances = new double[errors.Length + 1];
        variances[0] = Next(double.NaN, Initial);
        for (int t = 0; t < errors.Length; t++)
        {
            variances[t + 1] = Next(errors[t], variances[t]);
        }

        return variances;
    }

    /// <summary>Minus twice the Gaussian log-likelihood, but for a constant. It has no units.</summary>
    public double Deviance(ReadOnlySpan<double> errors)
    {
        double variance = Next(double.NaN, Initial), deviance = 0;
        foreach (double error in errors)
        {
            deviance += double.IsNaN(error) ? 0 : Math.Log(variance / Initial) + error * error / variance;
            variance = Next(error, variance);
        }

        return deviance;
    }

    public IScaleFilter Start(ReadOnlySpan<double> errors, int count) =>
        new GarchFilter(this, [.. Enumerable.Repeat(Variances(errors)[^1], count)]);

    // The square of an unknown error is taken at its expectation.
    private double Next(double error, double variance) =>
        Omega + Alpha * (double.IsNaN(error) ? variance : error * error) + Beta * variance;

    private sealed class GarchFilter(GarchScale garch, double[] variances) : IScaleFilter
    {
        public void Predict(Histories histories, Span<double> scales)
        {
            for (int path = 0; path < scales.Length; path++)
            {
                scales[path] = Math.Sqrt(variances[path]);
            }
        }

        public void Update(ReadOnlySpan<double> errors)
        {
            for (int path = 0; path < errors.Length; path++)
            {
                variances[path] = garch.Next(errors[path], variances[path]);
            }
        }
    }
}
