using ModelHost.Numerics;

namespace ModelHost.Combiners;

/// <summary>
/// Finds the mixture of some vectors that is nearest to zero, by Wolfe's (1976) algorithm. It adds the vector that
/// helps most, solves for the best sum of those in use, and drops any whose weight would turn negative.
/// </summary>
internal static class ConvexLeastSquares
{
    private const double Tolerance = 1e-10;

    /// <summary>A weight for each vector. None is negative, and they sum to 1.</summary>
    public static double[] Weights(double[][] vectors)
    {
        double[][] products = Array.ConvertAll(vectors, a => Array.ConvertAll(vectors, b => Vectors.Dot(a, b)));
        int[] all = [.. Enumerable.Range(0, vectors.Length)];
        double[] weights = new double[vectors.Length];
        weights[all.MinBy(i => products[i][i])] = 1;
        for (double previous = double.PositiveInfinity; ;)
        {
            double[] withMixture = Array.ConvertAll(products, row => Vectors.Dot(row, weights));
            double squaredLength = Vectors.Dot(withMixture, weights);
            int entering = all.MinBy(i => withMixture[i]);
            if (withMixture[entering] >= (1 - Tolerance) * squaredLength || !(squaredLength < previous))
            {
                return weights;
            }

            previous = squaredLength;
            Improve(weights, [.. all.Where(i => weights[i] > 0).Union([entering])], products);
        }
    }

    private static void Improve(double[] weights, List<int> used, double[][] products)
    {
        while (true)
        {
            // Move towards the best sum, as far as the first weight that reaches 0.
            double[] best = BestSum(used, products);
            (double step, int leaving) = used
                .Select((vector, i) => (Step: best[i] < 0 ? weights[vector] / (weights[vector] - best[i]) : 1, vector))
                .Min();
            foreach ((int i, int vector) in used.Index())
            {
                weights[vector] = Math.Max(0, double.Lerp(weights[vector], best[i], step));
            }

            if (step == 1)
            {
                return;
            }

            weights[leaving] = 0;
            used.Remove(leaving);
        }
    }

    // The best weights that sum to 1 are proportional to (G + c11')⁻¹ 1 for any c > 0, where G may be singular.
    private static double[] BestSum(List<int> used, double[][] products)
    {
        double constant = used.Min(i => products[i][i]);
        double[] matrix = [.. used.SelectMany(i => used.Select(j => products[i][j] + constant))];
        double[] solution = [.. used.Select(_ => 1.0)];
        Cholesky.Of(matrix, used.Count).Solve(solution);
        double sum = solution.Sum();
        return Array.ConvertAll(solution, weight => weight / sum);
    }
}
