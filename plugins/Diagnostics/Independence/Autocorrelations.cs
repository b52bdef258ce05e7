using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>
/// Sample autocorrelations of a series with holes, from the pairs of which both values were observed.
/// </summary>
internal sealed class Autocorrelations
{
    // Both are 0 at a hole, so that a dot product passes over it.
    private readonly double[] deviations;
    private readonly double[] observed;

    public Autocorrelations(ReadOnlySpan<double> series)
    {
        deviations = new double[series.Length];
        observed = new double[series.Length];
        for (int t = 0; t < series.Length; t++)
        {
            (deviations[t], observed[t]) = double.IsNaN(series[t]) ? (0, 0) : (series[t], 1);
        }

        Count = (int)Vectors.Sum(observed);
        Vectors.AddScaled(deviations, -Vectors.Sum(deviations) / Count, observed);
        SumOfSquares = Vectors.SumOfSquares(deviations);
    }

    public int Count { get; }

    public double SumOfSquares { get; }

    /// <summary>Whether the first two autocorrelations differ from zero beyond doubt, at the 0.1% level.</summary>
    public static bool AreEvident(ReadOnlySpan<double> series) =>
        new Autocorrelations(series).LjungBox(2) > -2 * Math.Log(0.001);

    /// <summary>n (n + 2) times the sum of r² / pairs. A lag k has n - k pairs when there is no hole.</summary>
    public double LjungBox(int lags)
    {
        double sum = 0;
        for (int lag = 1; lag <= lags; lag++)
        {
            double correlation = LaggedProduct(deviations, lag) / SumOfSquares;
            sum += correlation * correlation / Math.Max(1, Pairs(lag));
        }

        return Count * (Count + 2.0) * sum;
    }

    public int Pairs(int lag) => (int)LaggedProduct(observed, lag);

    private static double LaggedProduct(double[] values, int lag) =>
        lag < values.Length ? Vectors.Dot(values.AsSpan(lag), values) : 0;
}
