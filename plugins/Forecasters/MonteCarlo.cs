using ModelHost.Numerics;

namespace ModelHost.Forecasters;

[Forecaster("monte-carlo", "Paths driven by Gaussian noise with the residuals' covariance.")]
public sealed class MonteCarlo(PathOptions options) : IForecaster
{
    public int PathCount => options.Paths;

    public SamplePaths Forecast(ForecastRequest request)
    {
        IReadOnlyList<ReadOnlyMemory<double>> residuals = request.Shocks;
        double[] covariance =
        [
            .. residuals.SelectMany(
                first => residuals.Select(second => Vectors.Dot(first.Span, second.Span) / first.Length)),
        ];
        var root = Cholesky.Of(covariance, residuals.Count);
        return new PathSampler(request, options, shocks => Draw(root, request.Random, shocks)).Draw();
    }

    private static void Draw(Cholesky root, RandomSource random, double[][] shocks)
    {
        foreach (double[] target in shocks)
        {
            for (int path = 0; path < target.Length; path++)
            {
                target[path] = random.NextNormal();
            }
        }

        // Multiplies by the root from the last target back, so that each reads draws that are still independent.
        for (int target = shocks.Length - 1; target >= 0; target--)
        {
            Vectors.Standardize(shocks[target], 0, root[target, target], shocks[target]);
            for (int earlier = 0; earlier < target; earlier++)
            {
                Vectors.AddScaled(shocks[target], root[target, earlier], shocks[earlier]);
            }
        }
    }
}
