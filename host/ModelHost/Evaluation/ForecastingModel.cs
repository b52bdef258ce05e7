using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>A model that is ready to forecast from the end of a series: what a saved model holds.</summary>
/// <param name="Name">The model's name in its study.</param>
/// <param name="Seed">The seed of its forecasts.</param>
/// <param name="Members">The fits whose paths are pooled; one for a plain model.</param>
/// <param name="Series">The data, or their end.</param>
/// <param name="Reading">How the study read its file, and so how to read a newer one.</param>
/// <param name="Horizon">The horizon that its study forecast to, if it did.</param>
internal sealed record ForecastingModel(
    string Name, long Seed, IReadOnlyList<Member> Members, TimeSeries Series, DataOptions Reading, int? Horizon)
{
    /// <summary>Forecasts each target in turn, and counts what befell the paths in <paramref name="events"/>.</summary>
    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public IReadOnlyList<Forecast> Forecast(int horizon, Tally events, Workers workers)
    {
        int origin = Series.Observed - 1;
        PooledPaths paths = Draw(horizon, workers);
        events.Add(paths.Events);
        List<Forecast> forecasts = [];
        for (int target = 0; target < Series.Data.TargetCount; target++)
        {
            for (int step = 1; step <= horizon; step++)
            {
                string time = Series.Time.Label(Series.Data.Start + origin + step);
                forecasts.Add(new Forecast(Series.Data.Names[target], step, time, paths.At(target, step).Summarize()));
            }
        }

        return forecasts;
    }

    /// <exception cref="ModelException">A known input is missing, or every path exploded.</exception>
    public PooledPaths Draw(int horizon, Workers workers)
    {
        int origin = Series.Observed - 1;
        try
        {
            return new PooledPaths(
                [.. Members.Select(member => member.On(Series, origin))], origin, horizon, Seed, workers);
        }
        catch (Exception fault) when (fault is MissingValueException or ExplosionException)
        {
            throw new ModelException(fault.Message, fault);
        }
    }
}
