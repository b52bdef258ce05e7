using MathNet.Numerics.Distributions;

namespace ModelHost.Numerics;

/// <summary>A shift in a regression's constant at an unknown time, found by Andrews' (1993) sup-F test.</summary>
/// <param name="After">The last row of the series that is known to have the old level.</param>
/// <param name="PValue">The test's p-value.</param>
internal sealed record LevelShift(int After, double PValue)
{
    private const double Level = 0.05;

    // The share of the rows at each end in which no shift is sought.
    private const double Trim = 0.05;

    /// <summary>The clearest shift, if it is significant.</summary>
    /// <param name="sample">The rows, for their places in the series.</param>
    /// <param name="response">What is regressed.</param>
    /// <param name="regressors">The regressors, besides a constant.</param>
    public static LevelShift? Find(
        Sample sample, ReadOnlySpan<double> response, IReadOnlyList<ReadOnlyMemory<double>> regressors)
    {
        int count = sample.Count, least = Math.Max(2, (int)Math.Ceiling(Trim * count));
        var regression = new LeastSquares(count, regressors, intercept: true);
        double[] residuals = regression.Fit(response).Residuals;

        // How much of the step that ends at each row the regressors explain.
        double[] spanned = new double[count], sums = new double[regressors.Count];
        regression.ForEachOrthonormal((column, start, values) =>
        {
            double sum = sums[column];
            for (int i = 0; i < values.Length; i++)
            {
                sum += values[i];
                spanned[start + i] += sum * sum;
            }

            sums[column] = sum;
        });

        (int last, double gain, double partialSum) = (-1, 0, 0);
        for (int rows = 1; rows <= count - least; rows++)
        {
            partialSum += residuals[rows - 1];
            double own = rows * (1 - (double)rows / count) - spanned[rows - 1];
            if (rows >= least && own > 1e-8 * count && partialSum * partialSum > gain * own)
            {
                (last, gain) = (rows - 1, partialSum * partialSum / own);
            }
        }

        double left = Math.Max(Vectors.SumOfSquares(residuals) - gain, 1e-15 * gain);
        int spare = count - regression.Rank - 1;
        return last >= 0 && spare > 0 && Tail(gain / (left / spare)) is < Level and double pValue
            ? new LevelShift(sample.Rows[last], pValue)
            : null;
    }

    /// <summary>The upper tail of the limiting law of sup-F, by Miller and Siegmund's (1982) approximation.</summary>
    internal static double Tail(double statistic)
    {
        double z = Math.Sqrt(Math.Max(statistic, 1));
        return Math.Min(1, Normal.PDF(0, 1, z) * ((z - 1 / z) * 2 * Math.Log((1 - Trim) / Trim) + 4 / z));
    }

    /// <summary>The regressor that allows for it: 0 up to the shift, and 1 from then on.</summary>
    public ReadOnlyMemory<double> Step(Sample sample)
    {
        double[] step = new double[sample.Count];
        int found = sample.Rows.BinarySearch(After + 1);
        step.AsSpan(found < 0 ? ~found : found).Fill(1);
        return step;
    }
}
