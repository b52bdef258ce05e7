namespace ModelHost.Numerics;

/// <summary>
/// Wooldridge's (1990) score test that added columns do not improve a regression. With u the regression's residuals, r
/// the added columns' residuals on its regressors, G = r u and s the column sums of G, s' (G'G)⁻¹ s is chi-squared
/// however the variance changes, and no row can add more than 1 to it.
/// </summary>
public static class ScoreTest
{
    // An added column of which the regressors leave less than this share is one of them, but for rounding.
    private const double LeastOwnShare = 1e-10;

    // A row is atypical this many standard deviations beyond the usual distance of the regressors from their mean.
    private const double FarOut = 3;

    // So is a row that alone holds this share of the residual sum of squares, if it is this many deviations out.
    private const double GrossShare = 0.25, GrossSize = 5;

    // One wild value can hide a second.
    private const int Passes = 2;

    /// <summary>The p-value on the <see cref="TypicalRows"/>, or null if nothing can be tested.</summary>
    /// <param name="response">What is regressed.</param>
    /// <param name="regressors">The regressors under the null hypothesis, besides a constant.</param>
    /// <param name="added">The columns to test.</param>
    public static double? PValue(
        ReadOnlyMemory<double> response,
        IReadOnlyList<ReadOnlyMemory<double>> regressors,
        IEnumerable<ReadOnlyMemory<double>> added)
    {
        int[] rows = TypicalRows(response, regressors);
        var regression = new LeastSquares(rows.Length, Pick(regressors, rows), intercept: true);
        double[] Residuals(ReadOnlyMemory<double> column) => regression.Fit(column.Span).Residuals;

        IEnumerable<double[]?> partial =
            added.Select(column => Pick(column, rows)).Select(column => IfOwn(column, Residuals(column)));
        return FromResiduals(Residuals(Pick(response, rows)), [.. partial.OfType<double[]>()], regression.Rank);
    }

    /// <summary>
    /// The positions of the rows but for the few that would decide a regression alone. A wild value among the
    /// regressors flattens the slope, so that every other row seems to bend. Leaving rows out by their regressors
    /// biases no test.
    /// </summary>
    public static int[] TypicalRows(ReadOnlyMemory<double> response, IReadOnlyList<ReadOnlyMemory<double>> regressors)
    {
        int[] rows = [.. Enumerable.Range(0, response.Length)];
        for (int pass = 0; pass < Passes; pass++)
        {
            var regression = new LeastSquares(rows.Length, Pick(regressors, rows), intercept: true);
            double[] residuals = regression.Fit(Pick(response, rows).Span).Residuals;
            double[] leverages = regression.Leverages();
            double farthest = Math.Pow(Math.Sqrt(regression.Rank - 1) + FarOut, 2) / rows.Length;
            double largest =
                Vectors.SumOfSquares(residuals) * Math.Max(GrossShare, GrossSize * GrossSize / rows.Length);

            int[] kept = [.. rows.Where((_, i) => !(leverages[i] > farthest || residuals[i] * residuals[i] > largest))];
            if (kept.Length == rows.Length)
            {
                break;
            }

            rows = kept;
        }

        return rows;
    }

    /// <summary>The p-value from u and r, of which r is overwritten.</summary>
    private static double? FromResiduals(double[] residuals, double[][] partial, double nullDegreesOfFreedom)
    {
        foreach (double[] column in partial)
        {
            Vectors.Multiply(column, residuals, column);
        }

        // The statistic is n R² in the regression of ones on G. Its F form is nearer its level in short series.
        int count = residuals.Length;
        double[] ones = new double[count];
        Array.Fill(ones, 1);
        var scores = new LeastSquares(count, [.. partial], intercept: false);
        double tested = scores.Rank, spare = count - nullDegreesOfFreedom - tested;
        if (tested < 1 || spare < 1)
        {
            return null;
        }

        double left = Math.Max(scores.Fit(ones).ResidualSumOfSquares, 1e-30);
        return double.IsFinite(left) ? Tails.F((count - left) / tested / (left / spare), tested, spare) : null;
    }

    /// <summary>A column's residuals, or null if they are only rounding error.</summary>
    internal static double[]? IfOwn(ReadOnlyMemory<double> column, double[] residuals) =>
        Vectors.SumOfSquares(residuals) > LeastOwnShare * Vectors.SumOfSquares(column.Span) ? residuals : null;

    /// <summary>A column at some of its rows, which ascend. An empty column stays empty.</summary>
    internal static ReadOnlyMemory<double> Pick(ReadOnlyMemory<double> column, int[] rows)
    {
        if (column.IsEmpty || rows.Length == column.Length)
        {
            return column;
        }

        ReadOnlySpan<double> values = column.Span;
        double[] picked = new double[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            picked[i] = values[rows[i]];
        }

        return picked;
    }

    private static ReadOnlyMemory<double>[] Pick(IReadOnlyList<ReadOnlyMemory<double>> columns, int[] rows) =>
        [.. columns.Select(column => Pick(column, rows))];
}
