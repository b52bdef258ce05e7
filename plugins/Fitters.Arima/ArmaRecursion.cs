using System.Runtime.Intrinsics;

namespace ModelHost.Fitters.Arima;

/// <summary>
/// The exact Kalman filter of a stationary ARMA process, by the Chandrasekhar recursions. The state is the forecasts
/// of the next r values. Its covariance changes by a matrix of rank one at each row, so a row costs O(r), not O(r²).
/// Each lane of a vector filters by a model of its own, so that one pass gives several columns of a Jacobian.
/// </summary>
internal sealed class ArmaRecursion
{
    public const int Lanes = 4;

    private const double LeastChange = 1e-7;

    // A seasonal autoregression has few lags whose coefficient is not zero.
    private readonly (int Position, Vector256<double> Coefficient)[] feedback;

    // The state and the change have a spare place at the end, for the forecast that the autoregression supplies.
    private readonly Vector256<double>[] state;
    private readonly Vector256<double>[] change;
    private readonly Vector256<double>[] gain;
    private bool steady;

    /// <summary>Starts the filters of ar(B) y = ma(B) e from their stationary laws.</summary>
    /// <param name="models">At most one a lane, all of the same orders. The last fills any spare lanes.</param>
    public ArmaRecursion(params ArimaFilter[] models)
    {
        int size = Math.Max(models[0].Ar.Length - 1, models[0].Ma.Length);
        Vector256<double>[] ar = SideBySide(Array.ConvertAll(models, model => model.Ar));
        Vector256<double>[] covariances = SideBySide(
            Array.ConvertAll(models, model => LagPolynomial.Autocovariances(model.Ar, model.Ma, size + 1)));
        feedback = new (int, Vector256<double>)[ar.Length];
        int count = 0;
        for (int lag = 1; lag < ar.Length; lag++)
        {
            feedback[count] = (size - lag, -ar[lag]);
            count += ar[lag] == Vector256<double>.Zero ? 0 : 1;
        }

        feedback = feedback[..count];
        Variance = covariances[0];
        state = new Vector256<double>[size + 1];
        gain = covariances[1..];
        change = [.. gain, Vector256<double>.Zero];
    }

    /// <summary>The prediction of the next value.</summary>
    public Vector256<double> Mean => state[0];

    /// <summary>The variance of its error, relative to that of the noise.</summary>
    public Vector256<double> Variance { get; private set; }

    /// <summary>The column of each lane, given one for each model. The last fills any spare lanes.</summary>
    public static (double[], double[], double[], double[]) ByLane(double[][] columns)
    {
        double[] Lane(int lane) => columns[Math.Min(lane, columns.Length - 1)];
        return (Lane(0), Lane(1), Lane(2), Lane(3));
    }

    /// <summary>Moves on one row, given the error of <see cref="Mean"/>.</summary>
    public void Absorb(Vector256<double> error)
    {
        Span<Vector256<double>> gains = gain, forecasts = state.AsSpan(0, gains.Length);
        ReadOnlySpan<Vector256<double>> nextForecasts = Advanced(state)[..gains.Length];
        Vector256<double> precision = Vector256<double>.One / Variance, step = error * precision;
        for (int i = 0; i < gains.Length; i++)
        {
            forecasts[i] = nextForecasts[i] + step * gains[i];
        }

        if (steady)
        {
            return;
        }

        Span<Vector256<double>> changes = change.AsSpan(0, gains.Length);
        ReadOnlySpan<Vector256<double>> nextChanges = Advanced(change)[..gains.Length];
        Vector256<double> partialCorrelation = changes[0] * precision;
        for (int i = 0; i < gains.Length; i++)
        {
            (Vector256<double> own, Vector256<double> next) = (gains[i], nextChanges[i]);
            (gains[i], changes[i]) = (own - partialCorrelation * next, next - partialCorrelation * own);
        }

        Variance *= Vector256<double>.One - partialCorrelation * partialCorrelation;
        steady = IsNegligible(changes);
    }

    // Columns of one length as the lanes of vectors.
    private static Vector256<double>[] SideBySide(double[][] columns)
    {
        (double[] first, double[] second, double[] third, double[] fourth) = ByLane(columns);
        var vectors = new Vector256<double>[first.Length];
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = Vector256.Create(first[i], second[i], third[i], fourth[i]);
        }

        return vectors;
    }

    private static bool IsNegligible(ReadOnlySpan<Vector256<double>> changes)
    {
        Vector256<double> remaining = Vector256<double>.Zero;
        foreach (Vector256<double> part in changes)
        {
            remaining += Vector256.Abs(part);
            if (!Vector256.LessThanAll(remaining, Vector256.Create(LeastChange)))
            {
                return false;
            }
        }

        return true;
    }

    // The product with the transition matrix: a shift, with the autoregression supplying the last forecast.
    private ReadOnlySpan<Vector256<double>> Advanced(Vector256<double>[] forecasts)
    {
        Vector256<double> last = Vector256<double>.Zero;
        foreach ((int position, Vector256<double> coefficient) in feedback)
        {
            last += coefficient * forecasts[position];
        }

        forecasts[^1] = last;
        return forecasts.AsSpan(1);
    }
}
