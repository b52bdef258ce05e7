using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ModelHost.Transforms;

/// <summary>
/// The augmented Dickey-Fuller regression with a mean for each season: the change in a series on its last level and
/// its last two changes. The lags absorb trends and cycles of drifting phase, so what the means explain is a season.
/// </summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Period">The number of means.</param>
/// <param name="SumOfSquares">The residual sum of squares.</param>
/// <param name="MeanAbsoluteResidual">The residuals' size, less swayed by outliers.</param>
/// <param name="UnitRootStatistic">The t ratio of the last level.</param>
internal sealed record ChangeRegression(
    int Count, int Period, double SumOfSquares, double MeanAbsoluteResidual, double UnitRootStatistic)
{
    private const int Slopes = 3;
    private const int SpareRows = 3;

    public double Bic => Count * Math.Log(SumOfSquares) + Period * Math.Log(Count);

    /// <returns>The fit, or null if there are too few complete rows.</returns>
    public static ChangeRegression? Fit(double[] y, int period)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, y.Length)
                .Where(t => t >= Slopes && double.IsFinite(y[t] + y[t - 1] + y[t - 2] + y[t - 3])),
        ];
        int freedom = rows.Length - period - Slopes;
        if (freedom < SpareRows)
        {
            return null;
        }

        // Taking the seasons' means out of every column gives the same slopes as fitting them (Frisch and Waugh).
        int[] seasons = Array.ConvertAll(rows, t => t % period);
        Vector<double> Column(Converter<int, double> at) => WithinSeasons(Array.ConvertAll(rows, at), seasons, period);
        Vector<double> Change(int lag) => Column(t => y[t - lag] - y[t - lag - 1]);
        Vector<double> change = Change(0);
        Vector<double>[] x = [Column(t => y[t - 1]), Change(1), Change(2)];

        // Math.NET would share a product of matrices among threads, which costs far more than the product.
        Matrix<double> inverse = Matrix<double>.Build.Dense(Slopes, Slopes, (i, j) => x[i] * x[j]).PseudoInverse();
        Vector<double> slopes = inverse * Vector<double>.Build.Dense(Slopes, i => x[i] * change);
        Vector<double> residuals = change - slopes[0] * x[0] - slopes[1] * x[1] - slopes[2] * x[2];

        // Below this floor a fit is exact, and differences between fits are rounding error.
        double floor = 1e-16 * rows.Sum(t => (y[t] - y[t - 1]) * (y[t] - y[t - 1])) + double.Epsilon;
        double squares = Math.Max(residuals.DotProduct(residuals), floor);
        return new ChangeRegression(
            rows.Length,
            period,
            squares,
            Math.Max(residuals.L1Norm(), Math.Sqrt(floor)) / rows.Length,
            slopes[0] / Math.Sqrt(inverse[0, 0] * squares / freedom));
    }

    /// <summary>The p-value of the F test that the seasons' means are equal.</summary>
    public double SeasonPValue(ChangeRegression unseasonal) => SpecialFunctions.BetaRegularized(
        (Count - Period - Slopes) / 2.0, (Period - 1) / 2.0, Math.Min(1, SumOfSquares / unseasonal.SumOfSquares));

    private static Vector<double> WithinSeasons(double[] values, int[] seasons, int period)
    {
        double[] sums = new double[period];
        int[] counts = new int[period];
        for (int i = 0; i < values.Length; i++)
        {
            sums[seasons[i]] += values[i];
            counts[seasons[i]]++;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] -= sums[seasons[i]] / counts[seasons[i]];
        }

        return Vector<double>.Build.Dense(values);
    }
}
