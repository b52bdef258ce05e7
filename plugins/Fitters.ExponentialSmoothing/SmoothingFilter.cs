using System.Buffers;
using System.Runtime.Intrinsics;
using ModelHost.Numerics;

namespace ModelHost.Fitters.ExponentialSmoothing;

/// <summary>Additive exponential smoothing in error-correction form.</summary>
/// <remarks>
/// The initial state is no parameter. The predictions are linear in it, so it is found by least squares from whichever
/// series is filtered, and a saved model serves data that start at any time.
/// </remarks>
/// <param name="Alpha">The share of each error that moves the level.</param>
/// <param name="Beta">The share that moves the slope.</param>
/// <param name="Gamma">The share that moves the season.</param>
/// <param name="Phi">The factor by which the slope shrinks at each row; 0 for no trend.</param>
/// <param name="Period">The rows in a seasonal cycle; 1 for no season.</param>
internal sealed record SmoothingFilter(double Alpha, double Beta, double Gamma, double Phi, int Period) : ILinearFilter
{
    // Later rows say next to nothing of the initial state.
    private const int InitialRows = 1000;

    // A state holds the level, the slope, and then the effect of each season.
    private const int Level = 0, Slope = 1, Seasons = 2;

    private const int Lanes = 4;

    public double[] Predictions(ReadOnlySpan<double> series, int ahead) =>
        Predictions(InitialState(series), series, series.Length + ahead);

    public double[] LagWeights(int count)
    {
        double[] impulse = new double[count + 1];
        impulse[0] = 1;
        return Predictions(new double[Seasons + Period], impulse, impulse.Length)[1..];
    }

    private double[] InitialState(ReadOnlySpan<double> series)
    {
        int rows = 0;
        for (int wanted = Math.Max(InitialRows, 4 * Period); rows < series.Length && wanted > 0; rows++)
        {
            wanted -= double.IsNaN(series[rows]) ? 0 : 1;
        }

        // Start from the first value, so that the mean of the data costs no precision.
        ReadOnlySpan<double> head = series[..rows];
        double[] state = new double[Seasons + Period];
        state[Level] = head.IndexOfAnyExcept(double.NaN) is >= 0 and int first ? head[first] : 0;

        // The level stands in for the last season. The errors of the data come first, then each unknown's column.
        int[] unknowns = [.. Enumerable.Range(0, state.Length - 1).Where(part => part != Slope || Phi > 0)];
        double[] errors = ArrayPool<double>.Shared.Rent((unknowns.Length + Lanes) * rows);
        for (int column = 0; column <= unknowns.Length; column += Lanes)
        {
            var states = new Vector256<double>[state.Length];
            states[Level] = Vector256.CreateScalar(column == 0 ? state[Level] : 0);
            for (int k = Math.Max(1, column); k < column + Lanes && k <= unknowns.Length; k++)
            {
                states[unknowns[k - 1]] = states[unknowns[k - 1]].WithElement(k - column, 1);
            }

            WriteErrors(states, head, Vector256.CreateScalar(column == 0 ? 1.0 : 0), errors.AsSpan(column * rows));
        }

        ReadOnlyMemory<double>[] effects = [.. unknowns.Select((_, k) => errors.AsMemory((k + 1) * rows, rows))];
        double[] excess = new LeastSquares(rows, effects, intercept: false).Fit(errors.AsSpan(0, rows)).Slopes;
        ArrayPool<double>.Shared.Return(errors);
        for (int i = 0; i < unknowns.Length; i++)
        {
            state[unknowns[i]] -= excess[i];
        }

        return state;
    }

    // Filters a multiple of the series in each lane, and writes one lane's errors after another. An unknown's column
    // is the errors of a series of zeros, from a state that has a unit of that unknown.
    private void WriteErrors(
        Vector256<double>[] state, ReadOnlySpan<double> series, Vector256<double> multiples, Span<double> errors)
    {
        Vector256<double> level = state[Level], slope = state[Slope];
        Span<Vector256<double>> seasons = state.AsSpan(Seasons);
        for (int t = 0, season = 0, n = series.Length; t < n; t++, season = season + 1 == Period ? 0 : season + 1)
        {
            slope *= Phi;
            level += slope;
            Vector256<double> error = double.IsNaN(series[t])
                ? Vector256<double>.Zero
                : multiples * series[t] - seasons[season] - level;
            level += Alpha * error;
            slope += Beta * error;
            seasons[season] += Gamma * error;
            (errors[t], errors[n + t], errors[2 * n + t], errors[3 * n + t]) = (error[0], error[1], error[2], error[3]);
        }
    }

    // Overwrites the state's seasons.
    private double[] Predictions(double[] state, ReadOnlySpan<double> series, int count)
    {
        double[] predictions = GC.AllocateUninitializedArray<double>(count);
        double level = state[Level], slope = state[Slope];
        Span<double> seasons = state.AsSpan(Seasons);
        for (int t = 0, season = 0; t < predictions.Length; t++, season = season + 1 == Period ? 0 : season + 1)
        {
            slope *= Phi;
            level += slope;
            predictions[t] = level + seasons[season];
            if (t < series.Length && !double.IsNaN(series[t]))
            {
                double error = series[t] - predictions[t];
                level += Alpha * error;
                slope += Beta * error;
                seasons[season] += Gamma * error;
            }
        }

        return predictions;
    }
}
