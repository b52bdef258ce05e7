namespace ModelHost.Forecasters;

/// <summary>Feeds each conditional mean back in. Beyond one step this is the mean only of a linear model.</summary>
[Forecaster("skeleton", "One path with the noise left out; gives no intervals.")]
public sealed class Skeleton : IForecaster, IIgnoresKeys
{
    public SamplePaths Forecast(ForecastRequest request)
    {
        var simulation = new Simulation(request, count: 1);
        while (simulation.Step <= request.Horizon)
        {
            simulation.Advance(shocks: null, Extrapolation.Extend);
        }

        return simulation.Paths;
    }

    ModelKeys IIgnoresKeys.IgnoredKeys(Specification specification) => ModelKeys.Intervals;
}
