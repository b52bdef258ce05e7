using System.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// The model confidence set of Hansen, Lunde and Nason, by their T-max statistic. The set at level alpha holds the
/// models whose p-value is at least alpha.
/// </summary>
/// <remarks>
/// A block bootstrap understates the variance of a mean when the origins are few. So each statistic is divided by its
/// <see cref="LongRunVariance"/>, and the bootstrap gives only how the models vary together: one resample stands for
/// the mean, and as many others as there are cosines for those.
/// </remarks>
internal static class ConfidenceSet
{
    // A multiple of every vector's length.
    private const int Resamples = 1000;

    /// <param name="losses">Per model, its loss at each shared origin.</param>
    /// <param name="step">The forecast step, which bounds the overlap of errors.</param>
    /// <param name="random">The stream for the bootstrap.</param>
    public static double[] PValues(IReadOnlyList<double[]> losses, int step, RandomSource random)
    {
        // Identical models stand or fall together, so only the first of each kind takes part.
        List<double[]> distinct = [];
        int[] kindOf = new int[losses.Count];
        foreach ((int model, double[] loss) in losses.Index())
        {
            kindOf[model] = distinct.FindIndex(other => DieboldMariano.Tie(other, loss));
            if (kindOf[model] < 0)
            {
                kindOf[model] = distinct.Count;
                distinct.Add(loss);
            }
        }

        int count = LongRunVariance.CosineCount(losses[0].Length, step);
        double[] pValues = Eliminate(
            [.. distinct.Select(loss => loss.Average())],
            [.. distinct.Select(loss => LongRunVariance.Coefficients(loss, count))],
            Resample(distinct, random));
        return [.. kindOf.Select(kind => pValues[kind])];
    }

    // Per model, how far each resample's mean loss lies from the sample's.
    private static double[][] Resample(List<double[]> losses, RandomSource random)
    {
        int n = losses[0].Length;
        int length = Math.Min((int)Math.Ceiling(Math.Cbrt(n)), n / 2);
        int blocks = (int)Math.Round((double)n / length);
        int[] starts = new int[Resamples * blocks];
        for (int i = 0; i < starts.Length; i++)
        {
            starts[i] = random.NextIndex(n);
        }

        double[][] deviations = new double[losses.Count][];
        double[] blockSums = new double[n];
        for (int model = 0; model < losses.Count; model++)
        {
            double[] loss = losses[model];
            double mean = loss.Average();
            blockSums[0] = loss.Take(length).Sum(value => value - mean);
            for (int start = 1; start < n; start++)
            {
                blockSums[start] = blockSums[start - 1] - loss[start - 1] + loss[(start + length - 1) % n];
            }

            // The blocks' total length is n only roughly, so their sum is scaled to the variance of a mean of n.
            double scale = 1 / Math.Sqrt((double)n * blocks * length);
            double[] sums = deviations[model] = new double[Resamples];
            for (int block = 0; block < blocks; block++)
            {
                ReadOnlySpan<int> drawn = starts.AsSpan(block * Resamples, Resamples);
                for (int resample = 0; resample < drawn.Length; resample++)
                {
                    sums[resample] += scale * blockSums[drawn[resample]];
                }
            }
        }

        return deviations;
    }

    private static double[] Eliminate(double[] means, double[][] cosines, double[][] deviations)
    {
        double[] pValues = [.. means.Select(_ => 1.0)];
        List<int> alive = [.. Enumerable.Range(0, means.Length)];
        for (double pValue = 0; alive.Count > 1;)
        {
            double average = alive.Average(model => means[model]), leastError = 1e-14 * average;
            double[] meanCosines = MeanOf(cosines, alive), meanDeviations = MeanOf(deviations, alive);
            double[] largest = [.. meanDeviations.Select(_ => double.NegativeInfinity)];
            (int worst, double statistic) = (alive[0], double.NegativeInfinity);
            foreach (int model in alive)
            {
                double variance = cosines[model].Zip(meanCosines, (own, mean) => Math.Pow(own - mean, 2)).Average();
                double excess = (means[model] - average) / Math.Max(Math.Sqrt(variance), leastError);
                (worst, statistic) = excess > statistic ? (model, excess) : (worst, statistic);
                Raise(largest, deviations[model], meanDeviations, meanCosines.Length, leastError);
            }

            pValue = Math.Max(pValue, largest.Count(value => value >= statistic) / (double)Resamples);
            pValues[worst] = pValue;
            alive.Remove(worst);
        }

        return pValues;
    }

    private static double[] MeanOf(double[][] vectors, List<int> models)
    {
        double[] mean = new double[vectors[0].Length];
        double share = 1.0 / models.Count;
        foreach (int model in models)
        {
            double[] vector = vectors[model];
            for (int i = 0; i < mean.Length; i++)
            {
                mean[i] += share * vector[i];
            }
        }

        return mean;
    }

    // Raises each resample's largest statistic to one model's, whose variance is that of the resamples that follow it.
    private static void Raise(double[] largest, double[] own, double[] mean, int cosines, double leastError)
    {
        // The sums of squares up to each resample, going round again as far as the last one needs.
        Span<double> sums = stackalloc double[Resamples + cosines];
        double sum = 0;
        for (int k = 0, b = 0; k < sums.Length; k++, b = b + 1 == Resamples ? 0 : b + 1)
        {
            sums[k] = sum += (own[b] - mean[b]) * (own[b] - mean[b]);
        }

        for (int b = 0; b < Resamples; b += Vector<double>.Count)
        {
            Vector<double> squares = new Vector<double>(sums[(b + cosines)..]) - new Vector<double>(sums[b..]);
            Vector<double> error = Vector.Max(Vector.SquareRoot(squares / cosines), new Vector<double>(leastError));
            Vector<double> statistic = (new Vector<double>(own, b) - new Vector<double>(mean, b)) / error;
            Vector.MaxNumber(new Vector<double>(largest, b), statistic).CopyTo(largest, b);
        }
    }
}
