using ModelHost.Abstractions;

[Forecaster("old-forecaster", "A wild bootstrap: resampled residuals with random signs.")]
public sealed class OldForecaster : IForecaster
{
    private const int PathCount = 1000;

    public SamplePaths Forecast(ForecastRequest request)
    {
        var simulation = new Simulation(request, PathCount);
        double[][] shocks = [.. request.Shocks.Select(_ => new double[PathCount])];
        for (int step = 1; step <= request.Horizon; step++)
        {
            for (int path = 0; path < PathCount; path++)
            {
                // One row for all targets keeps their correlation. Draw only from request.Random.
                int row = request.Random.NextIndex(request.Shocks[0].Length);
                int sign = 2 * request.Random.NextIndex(2) - 1;
                for (int target = 0; target < shocks.Length; target++)
                {
                    shocks[target][path] = sign * request.Shocks[target].Span[row];
                }
            }

            simulation.Advance(shocks, Extrapolation.Trend);
        }

        return simulation.Paths;
    }
}
