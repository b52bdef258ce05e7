using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>
/// The statistic (A1 - A2)' (V1 + V2)^-1 (A1 - A2) of Hansen and Seo, where A is a regime's coefficients and V their
/// Eicker-White covariance under the linear model.
/// </summary>
/// <remarks>
/// With orthonormal regressors x and residuals u, let s, M and W be the lower regime's sums of u ⊗ x, x x' and
/// u u' ⊗ x x', and T the last sum over all rows. The statistic is then s' (W - M W - W M + M T M)^-1 s, with M acting
/// on each target's block. That needs no inverse of either regime's own cross-products.
/// </remarks>
internal sealed class LmStatistic
{
    private readonly double[][] basis;
    private readonly int[] cuts;
    private readonly int size;

    /// <param name="regressors">Their rows in the order of the relation.</param>
    /// <param name="intercept">Whether there is a constant too.</param>
    /// <param name="cuts">For each threshold, the number of rows in the lower regime.</param>
    public LmStatistic(double[][] regressors, bool intercept, int[] cuts)
    {
        this.cuts = cuts;
        List<double[]> orthonormal = [];
        foreach (double[] column in intercept ? [Array.ConvertAll(regressors[0], _ => 1.0), .. regressors] : regressors)
        {
            double[] rest = Residuals(column, orthonormal);
            if (Vectors.SumOfSquares(rest) > 1e-22 * Vectors.SumOfSquares(column))
            {
                Vectors.Standardize(rest, 0, 1 / Math.Sqrt(Vectors.SumOfSquares(rest)), rest);
                orthonormal.Add(rest);
            }
        }

        basis = [.. orthonormal];
        size = basis.Length;
    }

    /// <summary>The largest statistic over the thresholds; null if there are none.</summary>
    public double? Supremum(double[][] responses)
    {
        double[][] residuals = Array.ConvertAll(responses, response => Residuals(response, basis));
        int width = size * residuals.Length;
        double[] x = new double[size], score = new double[width], sums = new double[width];
        double[] m = new double[size * size], w = new double[width * width], total = new double[width * width];
        double[] variance = new double[width * width], work = new double[width * width];
        for (int row = 0; row < residuals[0].Length; row++)
        {
            Read(residuals, row, x, score);
            AddSquare(total, score);
        }

        var factor = new Cholesky(width);
        double? largest = null;
        for (int row = 0, next = 0; next < cuts.Length; row++)
        {
            Read(residuals, row, x, score);
            Vectors.AddScaled(sums, 1, score);
            AddSquare(m, x);
            AddSquare(w, score);
            if (row + 1 == cuts[next])
            {
                next++;
                Variance(m, w, total, work, variance, width);
                factor.Factor(variance, width);
                sums.CopyTo(score, 0);
                factor.Forward(score);
                largest = Math.Max(largest ?? 0, Vectors.SumOfSquares(score));
            }
        }

        return largest;
    }

    private static double[] Residuals(double[] column, IEnumerable<double[]> orthonormal)
    {
        double[] rest = [.. column];
        foreach (double[] direction in orthonormal)
        {
            Vectors.AddScaled(rest, -Vectors.Dot(rest, direction), direction);
        }

        return rest;
    }

    private static void Transpose(double[] matrix, int width)
    {
        for (int i = 0; i < width; i++)
        {
            for (int j = 0; j < i; j++)
            {
                (matrix[i * width + j], matrix[j * width + i]) = (matrix[j * width + i], matrix[i * width + j]);
            }
        }
    }

    private static void AddSquare(double[] matrix, double[] vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            Vectors.AddScaled(matrix.AsSpan(i * vector.Length, vector.Length), vector[i], vector);
        }
    }

    private void Read(double[][] residuals, int row, double[] x, double[] score)
    {
        for (int j = 0; j < size; j++)
        {
            x[j] = basis[j][row];
            for (int target = 0; target < residuals.Length; target++)
            {
                score[target * size + j] = residuals[target][row] * x[j];
            }
        }
    }

    // The variance as (W - M W)' - M (W - M T)', which holds since M, W and T are symmetric.
    private void Variance(double[] m, double[] w, double[] total, double[] work, double[] variance, int width)
    {
        w.CopyTo(variance, 0);
        SubtractProduct(variance, m, w, width);
        Transpose(variance, width);
        w.CopyTo(work, 0);
        SubtractProduct(work, m, total, width);
        Transpose(work, width);
        SubtractProduct(variance, m, work, width);
    }

    private void SubtractProduct(double[] result, double[] m, double[] matrix, int width)
    {
        for (int i = 0; i < width; i++)
        {
            int own = i % size, block = i - own;
            Span<double> row = result.AsSpan(i * width, width);
            for (int j = 0; j < size; j++)
            {
                Vectors.AddScaled(row, -m[own * size + j], matrix.AsSpan((block + j) * width));
            }
        }
    }
}
