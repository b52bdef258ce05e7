using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Forecasters;

/// <summary>Resamples whole vectors of shocks, which keeps their shape and the dependence between targets.</summary>
[Forecaster("bootstrap", "Paths driven by the model's own residuals, resampled.")]
public sealed class Bootstrap(PathOptions options) : IForecaster
{
    public int PathCount => options.Paths;

    public SamplePaths Forecast(ForecastRequest request)
    {
        // Shocks need not average zero in a model with no intercept, and their mean would act as a drift. It is
        // part of the error all the same, so it is kept, with a random sign. That of an empirical law keeps its own.
        double[] means =
            [.. request.Shocks.Select(shocks => request.Law == ShockLaw.Empirical ? 0 : Vectors.Mean(shocks.Span))];
        return new PathSampler(request, options, shocks => Resample(request, means, shocks)).Draw();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Resample(ForecastRequest request, double[] means, double[][] shocks)
    {
        const int Block = 256;
        Span<int> draws = stackalloc int[Block];
        int count = request.Shocks[0].Length;
        RandomSource random = request.Random;
        for (int first = 0; first < shocks[0].Length; first += Block)
        {
            int length = Math.Min(Block, shocks[0].Length - first);
            for (int i = 0; i < length; i++)
            {
                // The last bit is the sign, and the rest the row.
                draws[i] = random.NextIndex(2 * count);
            }

            for (int target = 0; target < shocks.Length; target++)
            {
                ReadOnlySpan<double> pool = request.Shocks[target].Span;
                ReadOnlySpan<double> shifts = [0, 2 * means[target]];
                Span<double> block = shocks[target].AsSpan(first, length);
                for (int i = 0; i < block.Length; i++)
                {
                    block[i] = pool[draws[i] >> 1] - shifts[draws[i] & 1];
                }
            }
        }
    }
}
