using System.Runtime.Intrinsics;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>The model ar(B) (difference(B) y - mean) = ma(B) e, with its seasonal factors multiplied out.</summary>
internal sealed record ArimaFilter(double[] Ar, double[] Difference, double[] Ma, double Mean) : ILinearFilter
{
    public static IPredictor Predictor(IReadOnlyList<ArimaFilter> filters) =>
        new LinearFilterPredictor<ArimaFilter>(filters);

    public double[] LagWeights(int count) => [.. Ar.Times(Difference).Over(Ma, count + 1).Skip(1).Select(c => -c)];

    public int RowsToStart() => Math.Max(1, Difference.Length - 1);

    public double[] Predictions(ReadOnlySpan<double> series, int ahead)
    {
        int first = series.IndexOfAnyExcept(double.NaN), start = first + Difference.Length - 1;

        // The rows that the first difference uses up are predicted by the last value seen.
        double[] predictions = new double[series.Length + ahead], filled = new double[predictions.Length];
        for (int t = 0; t < start; t++)
        {
            predictions[t] = t > first ? filled[t - 1] : series[first];
            filled[t] = double.IsNaN(series[t]) ? predictions[t] : series[t];
        }

        var recursion = new ArmaRecursion(this);
        for (int t = start; t < predictions.Length; t++)
        {
            double prediction = Mean + recursion.Mean[0];
            for (int lag = 1; lag < Difference.Length; lag++)
            {
                prediction -= Difference[lag] * filled[t - lag];
            }

            predictions[t] = prediction;
            filled[t] = t < series.Length && !double.IsNaN(series[t]) ? series[t] : prediction;
            recursion.Absorb(Vector256.Create(filled[t] - prediction));
        }

        return predictions;
    }
}
