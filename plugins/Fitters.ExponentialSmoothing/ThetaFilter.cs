using ModelHost.Numerics;

namespace ModelHost.Fitters.ExponentialSmoothing;

/// <summary>A level that moves by a share of each error, and by a fixed drift.</summary>
/// <param name="Alpha">The share of each error that moves the level.</param>
/// <param name="Drift">What is added to it at each row.</param>
internal sealed record ThetaFilter(double Alpha, double Drift) : ILinearFilter
{
    private SmoothingFilter Level => new(Alpha, Beta: 0, Gamma: 0, Phi: 0, Period: 1);

    public double[] Predictions(ReadOnlySpan<double> series, int ahead)
    {
        double[] predictions = Level.Predictions(series, ahead);

        // The drift that has built up since the first value, less what the errors have taken back.
        double lead = 0;
        bool hasStarted = false;
        for (int t = 0; t < predictions.Length; t++)
        {
            predictions[t] += lead;
            bool isObserved = t < series.Length && !double.IsNaN(series[t]);
            hasStarted |= isObserved;
            lead = (isObserved ? (1 - Alpha) * lead : lead) + (hasStarted ? Drift : 0);
        }

        return predictions;
    }

    public double[] LagWeights(int count) => Level.LagWeights(count);
}
