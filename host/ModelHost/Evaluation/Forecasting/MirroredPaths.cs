using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>
/// A quick way to a rough forecast: a few paths, in pairs whose resampled shocks have opposite signs. For a linear
/// model their median is the path without noise, and so has no Monte Carlo error.
/// </summary>
internal sealed class MirroredPaths : IForecaster
{
    private const int Pairs = 24;

    public int PathCount => 2 * Pairs;

    /// <summary>A member that forecasts in this way.</summary>
    public static Member For(Member member) => member with
    {
        Forecaster = new Choice(new MirroredPaths(), member.Forecaster.Plugin ?? member.Fitter.Plugin!, options: null),
        Law = ShockLaw.ZeroMean,
        Uncertainty = null,
        Replicates = [],
        Calibration = null,
        Paths = null,
    };

    public SamplePaths Forecast(ForecastRequest request)
    {
        var simulation = new Simulation(request, PathCount);
        double[][] shocks = [.. request.Shocks.Select(_ => new double[PathCount])];
        for (int step = 1; step <= request.Horizon; step++)
        {
            for (int pair = 0; pair < Pairs; pair++)
            {
                int row = request.Random.NextIndex(request.Shocks[0].Length);
                for (int target = 0; target < shocks.Length; target++)
                {
                    shocks[target][pair] = request.Shocks[target].Span[row];
                    shocks[target][Pairs + pair] = -shocks[target][pair];
                }
            }

            simulation.Advance(shocks, Extrapolation.Trend);
        }

        return simulation.Paths;
    }
}
