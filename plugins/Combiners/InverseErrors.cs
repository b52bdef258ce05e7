namespace ModelHost.Combiners;

/// <summary>
/// Bates and Granger's (1969) weights. Residuals would favour whoever overfits, so rows are held out.
/// </summary>
[Combiner("errors", "Weighs each member by the inverse of its mean squared error on the last fifth of the rows.")]
public sealed class InverseErrors : ICombiner
{
    private const int MostHeld = 48;
    private const int Horizon = 3;

    // It keeps the weight of an exact forecast finite.
    private const double LeastError = 1e-200;

    public Combination Combine(Pool pool)
    {
        int rows = pool.Data.Length, held = Math.Clamp(rows / 5, 1, MostHeld);
        IReadOnlyList<HeldOutForecasts> members =
            pool.HoldOut(new HoldoutRequest(Split.At(0, rows - held, rows)) { Horizon = Horizon, Aligned = false });
        double?[] logErrors = [.. members.Select(member => LogError(member.Forecasts))];
        string[] messages = [.. Unscored.Messages(pool, members)];
        return logErrors.All(error => error is null)
            ? Unscored.Equally(pool, messages)
            : new Combination([.. logErrors.Select(error => error is double log ? Math.Exp(-log) : 0)])
            {
                Scores = [.. logErrors.Select(error => error is double log ? Math.Exp(log) : error)],
                Messages = messages,
            };
    }

    // The mean of the logs over the targets, which no one's units can sway.
    private static double? LogError(IEnumerable<HeldOutForecast> forecasts) => forecasts
        .GroupBy(forecast => forecast.Target)
        .Average(target => (double?)Math.Log(target.Average(one => Math.Pow(one.Mean - one.Actual, 2)) + LeastError));
}
