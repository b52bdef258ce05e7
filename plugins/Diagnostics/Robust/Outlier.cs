using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>A value that a linear autoregression cannot account for (Chang, Tiao and Chen 1988).</summary>
/// <param name="Row">Its row in the series.</param>
/// <param name="Size">How many standard errors out it lies.</param>
internal sealed record Outlier(int Row, double Size)
{
    // The chance that Gaussian noise of a known scale holds one anywhere.
    private const double Level = 0.001;

    // A value must also stand out from this many rows on each side, or a stormy spell would be a run of outliers.
    private const int Neighbours = 10;

    // The median size of a standard normal value.
    private const double NormalMedianSize = 0.6745;

    // On the standardised series, a smaller scale means that most rows are fitted exactly.
    private const double LeastScale = 1e-8;

    /// <summary>The clearest outlier, if there is any.</summary>
    public static Outlier? Largest(Autoregression model)
    {
        Regression fit = new LeastSquares(model.Count, model.Lags, intercept: true).Fit(model.Response);

        // A wild value shifts the mean of all the other residuals, so they are measured from their median.
        double median = fit.Residuals.Median();
        double[] errors = model.InTime(Array.ConvertAll(fit.Residuals, error => error - median), double.NaN);
        double[] weights = [1, .. fit.Slopes.Select(slope => -slope)];
        double scale = Scale(errors), limit = -Normal.InvCDF(0, 1, Level / (2 * model.Count));
        Outlier? largest = null;
        for (int row = 0; row < errors.Length && scale > LeastScale; row++)
        {
            double jump = double.IsNaN(model.Sample.Data[0].Span[row]) ? 0 : Jump(errors.AsSpan(row), weights);
            double least = largest?.Size ?? limit;
            if (jump > least * scale)
            {
                Range near = Math.Max(0, row - Neighbours)..Math.Min(errors.Length, row + Neighbours + 1);
                double size = jump / double.MaxNumber(scale, Scale(errors[near]));
                largest = size > least ? new Outlier(row, size) : largest;
            }
        }

        return largest;
    }

    /// <summary>
    /// Whether it is one wrong value, which the next rows do not follow. The other kind is a wild shock, which a linear
    /// model can have, and which may be the very sign of a rare regime.
    /// </summary>
    public bool IsMisrecorded(Autoregression model)
    {
        // A wrong value flattens the slopes, so they are estimated without the rows that hold it.
        var others = new Autoregression(model.Sample.Data.WithValues(Without(model.Sample.Data)), model.Order);
        double[] slopes = new LeastSquares(others.Count, others.Lags, intercept: true).Fit(others.Response).Slopes;
        double[] residuals = model.Response.ToArray();
        for (int lag = 0; lag < slopes.Length; lag++)
        {
            Vectors.AddScaled(residuals, -slopes[lag], model.Lags[lag].Span);
        }

        Vectors.Standardize(residuals, residuals.Median(), 1, residuals);
        ReadOnlySpan<double> errors = model.InTime(residuals, double.NaN).AsSpan(Row);
        return !(Math.Abs(errors[0]) >= Jump(errors, [1, .. slopes.Select(slope => -slope)]));
    }

    /// <summary>A series' values, with a hole in its place.</summary>
    public double[] Without(Frame series)
    {
        double[] values = series[0].ToArray();
        values[Row] = double.NaN;
        return values;
    }

    /// <summary>The row of diagnostics.csv that names their times, if there are any.</summary>
    public static IEnumerable<Finding> Describe(List<Outlier> outliers, Frame data, bool mayBeMore)
    {
        if (outliers.Count > 0)
        {
            string[] labels = [.. outliers.Select(outlier => data.TimeLabel(data.Start + outlier.Row))];
            string times = string.Join(", ", labels);
            string detail = outliers.Count == 1 ? $"there is an outlier at time {times}"
                : mayBeMore ? $"there are many outliers, as at the times {times}"
                : $"there are outliers at the times {times}";
            yield return new Finding("outlier", "found", outliers.Max(one => one.Size), detail) { Times = labels };
        }
    }

    // A wild shock is one large error. A misrecorded value also spoils the next ones, in the pattern of the weights.
    private static double Jump(ReadOnlySpan<double> errors, double[] weights)
    {
        double sum = 0, squares = 0;
        for (int lag = 0; lag < Math.Min(weights.Length, errors.Length); lag++)
        {
            if (!double.IsNaN(errors[lag]))
            {
                sum += weights[lag] * errors[lag];
                squares += weights[lag] * weights[lag];
            }
        }

        return double.MaxNumber(Math.Abs(errors[0]), squares > 0 ? Math.Abs(sum) / Math.Sqrt(squares) : 0);
    }

    private static double Scale(double[] errors) =>
        ArrayStatistics.MedianInplace([.. errors.Where(double.IsFinite).Select(Math.Abs)]) / NormalMedianSize;
}
