using MathNet.Numerics.Statistics;

namespace ModelHost.Numerics;

/// <summary>A linear M-estimate, by iteratively reweighted least squares.</summary>
internal static class ReweightedRegression
{
    // Huber's loss needs a dozen rounds. The absolute loss gains a fixed share each round, and may need hundreds.
    private const int MaxRounds = 500;

    // The rounds end when the fitted values move by less than a millionth of the noise.
    private const double Tolerance = 1e-12;

    // The absolute loss gives a residual of 0 an infinite weight. Below this share of the noise they weigh alike.
    private const double Rounding = 1e-6;

    /// <param name="loss">Huber's or the absolute loss.</param>
    /// <param name="columns">The regressors.</param>
    /// <param name="centres">The mean of each, or null in a model with no intercept.</param>
    /// <param name="rank">The number of coefficients that can be estimated.</param>
    /// <param name="y">The response.</param>
    public static Regression Fit(
        Loss loss, IReadOnlyList<ReadOnlyMemory<double>> columns, double[]? centres, int rank, ReadOnlySpan<double> y)
    {
        double[][] design = Design(columns, centres, y.Length);
        double level = centres is null ? 0 : ArrayStatistics.MedianInplace(y.ToArray());
        double[] residuals = new double[y.Length], coefficients = new double[design.Length];
        Vectors.Standardize(y, level, 1, residuals);
        for (int round = 0; round < MaxRounds; round++)
        {
            double noise = ResidualScale.Threshold(Loss.Huber, residuals);
            double[] roots = ResidualScale.RootWeights(loss == Loss.Huber ? noise : Rounding * noise, residuals);
            ReadOnlyMemory<double>[] weighted = [.. design.Select(column => Times(roots, column))];
            double[] step = new LeastSquares(y.Length, weighted, intercept: false).Fit(Times(roots, residuals)).Slopes;

            double[] move = new double[y.Length];
            for (int j = 0; j < design.Length; j++)
            {
                Vectors.AddScaled(move, step[j], design[j]);
            }

            Vectors.AddScaled(residuals, -1, move);
            Vectors.AddScaled(coefficients, 1, step);
            if (Vectors.SumOfSquares(move) <= Tolerance * y.Length * noise * noise)
            {
                break;
            }
        }

        double[] slopes = coefficients[^columns.Count..];
        double intercept = centres is null ? 0 : level + coefficients[0] - Vectors.Dot(centres, slopes);
        (double variance, double[] pseudoResiduals) = Influence(loss, residuals, rank);
        return new Regression(intercept, slopes, residuals, variance) { PseudoResiduals = pseudoResiduals };
    }

    // Huber's E psi² / (E psi')², and each row's psi / E psi'.
    // For the absolute loss the first is 1 / (2 f)², with f the density of the noise at 0. That fit passes through as
    // many rows as it has coefficients, and those say nothing of f.
    private static (double Variance, double[] PseudoResiduals) Influence(Loss loss, double[] residuals, int rank)
    {
        double[] free = loss == Loss.Huber ? residuals : [.. residuals.OrderBy(Math.Abs).Skip(rank)];
        double threshold = ResidualScale.Threshold(loss, free), share = ResidualScale.ShareWithin(threshold, free);
        double squares = loss == Loss.Huber
            ? free.Sum(residual => Math.Min(residual * residual, threshold * threshold)) / (free.Length - rank)
            : threshold * threshold;
        double Psi(double residual) =>
            loss == Loss.Huber ? Math.Clamp(residual, -threshold, threshold) : Math.CopySign(threshold, residual);
        return (squares / (share * share), Array.ConvertAll(residuals, residual => Psi(residual) / share));
    }

    private static double[][] Design(IReadOnlyList<ReadOnlyMemory<double>> columns, double[]? centres, int count)
    {
        double[][] design = [.. columns.Select(column => column.ToArray())];
        for (int j = 0; centres is not null && j < design.Length; j++)
        {
            Vectors.Standardize(design[j], centres[j], 1, design[j]);
        }

        return centres is null ? design : [[.. Enumerable.Repeat(1.0, count)], .. design];
    }

    private static double[] Times(double[] factors, double[] values)
    {
        double[] products = new double[values.Length];
        Vectors.Multiply(factors, values, products);
        return products;
    }
}
