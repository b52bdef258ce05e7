using ModelHost.Evaluation;

namespace ModelHost;

/// <summary>The accuracy of a backtest's forecasts of one target at one step, on the original scale.</summary>
public sealed record BacktestScore
{
    private BacktestScore()
    {
    }

    /// <summary>The target.</summary>
    public string Variable { get; private init; } = "";

    /// <summary>The step, from 1.</summary>
    public int Step { get; private init; }

    /// <summary>How many forecasts were scored.</summary>
    public int Count { get; private init; }

    /// <summary>The average of the forecast's mean less the actual value.</summary>
    public double Bias { get; private init; }

    /// <summary>The mean squared error of the forecast's mean.</summary>
    public double Mse { get; private init; }

    /// <summary>The mean absolute error of the forecast's median.</summary>
    public double Mae { get; private init; }

    /// <summary>That over the mean absolute change before the backtest; null if nothing changed.</summary>
    public double? Mase { get; private init; }

    /// <summary>The mean continuous ranked probability score.</summary>
    public double Crps { get; private init; }

    /// <summary>The share of values within the 80% interval; null if there were no intervals.</summary>
    public double? Coverage80 { get; private init; }

    /// <summary>The share of values within the 95% interval; null if there were no intervals.</summary>
    public double? Coverage95 { get; private init; }

    /// <summary>Scores each target at each step.</summary>
    /// <param name="errors">The errors of all origins.</param>
    /// <param name="targets">The targets' names.</param>
    /// <param name="naiveErrors">Per target, its <see cref="NaiveError"/> before the backtest.</param>
    internal static IEnumerable<BacktestScore> Of(
        IEnumerable<ForecastError> errors, IReadOnlyList<string> targets, IReadOnlyList<double> naiveErrors) => errors
        .GroupBy(error => (error.Target, error.Step))
        .OrderBy(cell => cell.Key)
        .Select(cell => Of([.. cell], targets[cell.Key.Target], naiveErrors.ElementAtOrDefault(cell.Key.Target)));

    /// <summary>The mean absolute error of forecasting each value by the one before.</summary>
    internal static double NaiveError(ReadOnlySpan<double> values)
    {
        (double sum, int count) = (0, 0);
        for (int row = 1; row < values.Length; row++)
        {
            double change = Math.Abs(values[row] - values[row - 1]);
            (sum, count) = double.IsNaN(change) ? (sum, count) : (sum + change, count + 1);
        }

        return sum / Math.Max(count, 1);
    }

    private static BacktestScore Of(ForecastError[] errors, string target, double naiveError)
    {
        double mae = errors.Average(error => Math.Abs(error.OfMedian));
        return new BacktestScore
        {
            Variable = target,
            Step = errors[0].Step,
            Count = errors.Length,
            Bias = errors.Average(error => error.OfMean),
            Mse = errors.Average(error => error.OfMean * error.OfMean),
            Mae = mae,
            Mase = naiveError > 0 ? mae / naiveError : null,
            Crps = errors.Average(error => error.Crps) ?? double.NaN,
            Coverage80 = ForecastError.Coverage(errors, error => error.In80),
            Coverage95 = ForecastError.Coverage(errors, error => error.In95),
        };
    }
}
