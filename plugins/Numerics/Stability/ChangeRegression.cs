namespace ModelHost.Numerics;

/// <summary>
/// The augmented Dickey-Fuller regression with a mean for each season: the change in a series on its last level and
/// its earlier changes. The lags absorb trends and cycles of drifting phase, so what the means explain is a season.
/// </summary>
/// <param name="Count">The number of rows.</param>
/// <param name="Period">The number of means.</param>
/// <param name="Freedom">The residuals' degrees of freedom.</param>
/// <param name="SumOfSquares">The residual sum of squares.</param>
/// <param name="MeanAbsoluteResidual">The residuals' size, less swayed by outliers.</param>
/// <param name="UnitRootStatistic">The t ratio of the last level.</param>
internal sealed record ChangeRegression(
    int Count, int Period, int Freedom, double SumOfSquares, double MeanAbsoluteResidual, double UnitRootStatistic)
{
    private const int UsualFreedom = 3;

    // The last level, and two changes.
    private static readonly int[] UsualLags = [1, 2, 3];

    public double Bic => Count * Math.Log(SumOfSquares) + Period * Math.Log(Count);

    /// <summary>The rows that have their value, and those at some lags.</summary>
    public static int[] CompleteRows(double[] y, int[] lags)
    {
        List<int> rows = [];
        for (int t = lags.Max(); t < y.Length; t++)
        {
            double sum = y[t];
            foreach (int lag in lags)
            {
                sum += y[t - lag];
            }

            if (double.IsFinite(sum))
            {
                rows.Add(t);
            }
        }

        return [.. rows];
    }

    /// <summary>The fit with two lagged changes, or null if there are too few complete rows.</summary>
    public static ChangeRegression? Fit(double[] y, int period) => Fit(y, period, UsualLags, UsualFreedom);

    /// <param name="y">The series, with NaN at holes.</param>
    /// <param name="period">The number of means.</param>
    /// <param name="lags">The lags of the series that are regressed on, the first of which is 1.</param>
    /// <param name="leastFreedom">The fewest degrees of freedom that the residuals may have.</param>
    /// <returns>The fit, or null if there are too few complete rows.</returns>
    public static ChangeRegression? Fit(double[] y, int period, int[] lags, int leastFreedom)
    {
        int[] rows = CompleteRows(y, lags);
        int freedom = rows.Length - period - lags.Length;
        if (freedom < leastFreedom)
        {
            return null;
        }

        // Taking the seasons' means out of every column gives the same slopes as fitting them (Frisch and Waugh).
        int[] seasons = Array.ConvertAll(rows, t => t % period);
        ReadOnlyMemory<double> Column(Converter<int, double> at) =>
            WithinSeasons(Array.ConvertAll(rows, at), seasons, period);

        // With the other lags measured from the first, its coefficient is the sum of them all, less 1.
        ReadOnlyMemory<double> FromLevel(int lag) => Column(t => y[t - lag] - y[t - 1]);
        var regression =
            new LeastSquares(rows.Length, [Column(t => y[t - 1]), .. lags.Skip(1).Select(FromLevel)], intercept: false);
        Regression fit = regression.Fit(FromLevel(0).Span);

        // Below this floor a fit is exact, and differences between fits are rounding error.
        double floor = 1e-16 * rows.Sum(t => (y[t] - y[t - 1]) * (y[t] - y[t - 1])) + double.Epsilon;
        double squares = Math.Max(fit.ResidualSumOfSquares, floor);
        return new ChangeRegression(
            rows.Length,
            period,
            freedom,
            squares,
            Math.Max(fit.Residuals.Sum(Math.Abs), Math.Sqrt(floor)) / rows.Length,
            fit.Slopes[0] / regression.StandardErrors(squares / freedom).Slopes[0]);
    }

    /// <summary>The p-value of the F test that the seasons' means are equal.</summary>
    public double SeasonPValue(ChangeRegression unseasonal) =>
        SeasonalTerms.PValue(unseasonal.SumOfSquares, SumOfSquares, tested: Period - 1, Freedom);

    private static double[] WithinSeasons(double[] values, int[] seasons, int period)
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

        return values;
    }
}
