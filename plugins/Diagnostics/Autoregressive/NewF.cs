using MathNet.Numerics.Distributions;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>The test of Tsay (1991, section 2.1), which joins added variables to an arranged autoregression.</summary>
[Test("new-f", "Tsay's general F test, for threshold, bilinear, exponential and smooth-transition terms.")]
public sealed class NewF(ArrangedOptions options) : FilteredTest(options)
{
    private protected override TestOutcome Examine(TestInput input)
    {
        var arranged = new ArrangedAutoregression(input, options, "new-f", order => 3 * order + 6);
        FTest.RequireRoom(arranged.Model.Count, 3 * arranged.Model.Order + 3);
        return arranged.Regress("new-f", arranged.Model.Lags.Concat(Bilinear(arranged)).Concat(Smooth(arranged)));
    }

    // y(-i) e(-i) and e(-i) e(-i-1), where e is the predictive residual in time order, and 0 where there is none.
    private static IEnumerable<ReadOnlyMemory<double>> Bilinear(ArrangedAutoregression arranged)
    {
        Autoregression model = arranged.Model;
        int[] times = model.Sample.Rows.ToArray();
        double[] y = model.Sample.Data[0].ToArray();
        double[] e = new double[y.Length];
        foreach (PredictiveResidual residual in arranged.Residuals)
        {
            e[times[residual.Row]] = residual.Value;
        }

        foreach (int lag in Enumerable.Range(1, model.Order))
        {
            yield return Array.ConvertAll(times, t => y[t - lag] * e[t - lag]);
            yield return Array.ConvertAll(times, t => t > lag ? e[t - lag] * e[t - lag - 1] : 0);
        }
    }

    // y(-1) exp(-y(-1)^2), G(z) and y(-1) G(z), for the standardised threshold z and the normal law G. The paper
    // divides the exponent by max |y|, which depends on the units; standardising y divides it by the variance.
    private static ReadOnlyMemory<double>[] Smooth(ArrangedAutoregression arranged)
    {
        double[] previous = arranged.Model.Lags[0].ToArray();
        double[] threshold = arranged.Threshold.ToArray();
        double mean = Vectors.Mean(threshold), deviation = Vectors.StandardDeviation(threshold);
        double[] transition = Array.ConvertAll(threshold, value => Normal.CDF(mean, deviation, value));
        return
        [
            Array.ConvertAll(previous, y => y * Math.Exp(-y * y)),
            transition,
            previous.Zip(transition, (y, weight) => y * weight).ToArray(),
        ];
    }
}
