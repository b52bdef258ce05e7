namespace ModelHost.Fitters.CurveAutoregression;

/// <summary>
/// Forecasts a whole curve from the period that ends at the origin, and each later curve from the one before it.
/// </summary>
/// <param name="Seasons">Per target, one model for each season in which a forecast can begin.</param>
internal sealed record CurvePredictor(IReadOnlyList<IReadOnlyList<SeasonModel>> Seasons) : INoisePredictor
{
    public void Predict(Histories histories, int target, Span<double> means) => Respond(histories, target, [], means);

    public void Respond(Histories histories, int target, ReadOnlySpan<double> shocks, Span<double> values)
    {
        int period = Seasons[target].Count;
        int step = (histories.Step - 1) % period;
        ReadOnlyMemory<double>[] rows =
            [.. Enumerable.Range(0, period).Select(row => histories[new Lag(target, step + period - row)])];
        ReadOnlySpan<double> previous = histories[new Lag(target, 1)].Span;

        double[] latest = new double[period], next = [];
        for (int history = 0; history < histories.Count; history++)
        {
            long time = histories.TimeOf(history);
            SeasonModel model = Seasons[target][Season.Of(time - step, period)];

            // Through the first curve of a forecast, every path has the same past.
            if (history == 0 || histories.Step > period || time != histories.TimeOf(0))
            {
                for (int row = 0; row < period; row++)
                {
                    latest[row] = rows[row].Span[history];
                }

                next = model.Next(latest);
            }

            double carried = step == 0 ? 0 : model.Errors.Carry[step] * (previous[history] - next[step - 1]);
            double fresh = shocks.IsEmpty ? 0 : model.Errors.Spread[step] * shocks[history];
            values[history] = next[step] + carried + fresh;
        }
    }
}

/// <summary>The autoregression of the curves that begin in one season.</summary>
/// <param name="Components">The axes on which a curve is scored.</param>
/// <param name="Pairs">The data.</param>
/// <param name="Bandwidth">The local method's, or null for the smooth method.</param>
/// <param name="Errors">The cross-validated errors along the next curve.</param>
internal sealed record SeasonModel(
    PrincipalComponents Components, CurvePairs Pairs, double? Bandwidth, ErrorChain Errors)
{
    private readonly Lazy<CurveMap> smooth = new(Pairs.Regress);

    public double[] Next(ReadOnlySpan<double> latest)
    {
        double[] regressors = Components.Regressors(latest);
        CurveMap map = Bandwidth is double bandwidth ? Pairs.RegressNear(regressors, bandwidth) : smooth.Value;
        return map.At(regressors).Curve;
    }
}
