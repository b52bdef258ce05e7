using ModelHost.Data;
using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// Recognises a series that is too short and persistent for <c>intervals: adjusted</c>, which widens the noise but
/// leaves the fit's persistence too low.
/// </summary>
internal static class PersistenceCheck
{
    public const string Advice = "the series is short and persistent, so its intervals far ahead are likely to be too "
        + "narrow. `intervals: bootstrap` allows for that";

    // An interval that should be a tenth wider covers 92.5% for 95%.
    private const double Tolerated = 1.1;

    /// <summary>Whether a model has adjusted intervals beyond one step, and iterates lags that it estimated.</summary>
    public static bool Concerns(Training training, int horizon) => horizon > 1
        && training is { Plan: { Intervals: Intervals.Adjusted, Strategy: Strategy.Iterated } plan, Fit: { } fit }
        && fit.Predictor is not (IFilteringPredictor or FamilyPredictor)
        && plan.DrawsNoise()
        && plan.Regresses();

    /// <summary>Whether removing the bias of some target's root would notably widen its last interval.</summary>
    public static bool Fails(Training training, TimeSeries series, int horizon, Workers workers)
    {
        (Member member, int rows) = (training.Members[0], training.Fit!.Residuals.Sample.Count);

        // From here, the known inputs of every step are at hand.
        int origin = Math.Max(series.Observed - 2 - horizon, Math.Min(member.LeastHistory, series.Observed) - 1);
        ForecastRequest request = member.On(series, origin).Request(origin, horizon + 1, new RandomSource(0), workers);
        try
        {
            return Enumerable.Range(0, series.Data.TargetCount).Select(target => Root(request, target)).Any(root =>
                root > 0 && Spread(root + (1 + 3 * root) / rows, horizon) > Tolerated * Spread(root, horizon));
        }
        catch (MissingValueException)
        {
            return false;
        }
    }

    // The root of the AR(1) in which a shock dies away as it does in the model. Kendall gave its bias, -(1 + 3r) / n.
    private static double Root(ForecastRequest request, int target)
    {
        var pair = new Simulation(request, count: 2);
        double[][] shocks = [.. request.Shocks.Select(_ => new double[2])];
        double[] responses = new double[request.Horizon];
        for (int step = 0; step < responses.Length; step++)
        {
            shocks[target][1] = step == 0 ? Vectors.StandardDeviation(request.Shocks[target].Span) : 0;
            pair.Advance(shocks, Extrapolation.Trend);
            responses[step] = pair.Paths[target, step + 1].Span[1] - pair.Paths[target, step + 1].Span[0];
        }

        double total = Vectors.Sum(responses.AsSpan(..^1));
        return total > 0 ? 1 - (responses[0] - responses[^1]) / total : 0;
    }

    private static double Spread(double root, int horizon) =>
        Math.Sqrt(Enumerable.Range(0, horizon).Sum(step => Math.Pow(root, 2 * step)));
}
