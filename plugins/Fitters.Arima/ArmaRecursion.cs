using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Arima;

/// <summary>
/// The exact Kalman filter of a stationary ARMA process, by the Chandrasekhar recursions. The state is the forecasts
/// of the next r values. Its covariance changes by a matrix of rank one at each row, so a row costs O(r), not O(r²).
/// </summary>
internal sealed class ArmaRecursion
{
    private readonly double[] feedback;
    private readonly double[] state;
    private readonly double[] gain;
    private readonly double[] change;
    private bool steady;

    /// <summary>Starts the filter of ar(B) y = ma(B) e from its stationary law.</summary>
    public ArmaRecursion(double[] ar, double[] ma)
    {
        int size = Math.Max(ar.Length - 1, ma.Length);
        feedback = new double[size];
        for (int lag = 1; lag < ar.Length; lag++)
        {
            feedback[^lag] = -ar[lag];
        }

        double[] covariances = LagPolynomial.Autocovariances(ar, ma, size + 1);
        Variance = covariances[0];
        state = new double[size];
        gain = covariances[1..];
        change = covariances[1..];
    }

    /// <summary>The prediction of the next value.</summary>
    public double Mean => state[0];

    /// <summary>The variance of its error, relative to that of the noise.</summary>
    public double Variance { get; private set; }

    /// <summary>Moves on one row, given the error of <see cref="Mean"/>.</summary>
    public void Absorb(double error)
    {
        Advance(state);
        Vectors.AddScaled(state, error / Variance, gain);
        if (steady)
        {
            return;
        }

        double partialCorrelation = change[0] / Variance, remaining = 0;
        Advance(change);
        for (int i = 0; i < gain.Length; i++)
        {
            (gain[i], change[i]) = (gain[i] - partialCorrelation * change[i], change[i] - partialCorrelation * gain[i]);
            remaining += Math.Abs(change[i]);
        }

        Variance *= 1 - partialCorrelation * partialCorrelation;
        steady = remaining < 1e-7;
    }

    // Multiplies by the transition matrix: a shift, with the autoregression supplying the last forecast.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Advance(double[] forecasts)
    {
        double last = Vectors.Dot(feedback, forecasts);
        forecasts.AsSpan(1).CopyTo(forecasts);
        forecasts[^1] = last;
    }
}
