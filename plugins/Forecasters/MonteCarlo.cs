using ModelHost.Numerics;

namespace ModelHost.Forecasters;

[Forecaster("monte-carlo", "Paths driven by Gaussian noise with the residuals' covariance.")]
public sealed class MonteCarlo(PathOptions options) : IForecaster
{
    public int PathCount => options.Paths;

    public SamplePaths Forecast(ForecastRequest request)
    {
        IReadOnlyList<ReadOnlyMemory<double>> residuals = request.Shocks;
        double[] means = [.. residuals.Select(own => request.Law == ShockLaw.Empirical ? Vectors.Mean(own.Span) : 0)];
        double[] covariance =
        [
            .. residuals.SelectMany((first, i) => residuals.Select(
                (second, j) => Vectors.Dot(first.Span, second.Span) / first.Length - means[i] * means[j])),
        ];
        var root = Cholesky.Of(covariance, residuals.Count);
        return new PathSampler(request, options, shocks => Draw(means, root, request.Random, shocks)).Draw();
    }

    private static void Draw(double[] means, Cholesky root, RandomSource random, double[][] shocks)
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

            foreach (ref double shock in shocks[target].AsSpan())
            {
                shock += means[target];
            }
        }
    }
}
