namespace ModelHost.Evaluation;

/// <summary>
/// Estimates the variance of a mean of overlapping losses from their slowest cosines (Lazarus, Lewis, Stock and Watson
/// 2018). The mean over its standard error then follows Student's t, with one degree of freedom for each cosine.
/// </summary>
internal static class LongRunVariance
{
    /// <summary>
    /// The number of cosines: their rule, but none so fast that the overlap of the forecasts damps it.
    /// </summary>
    public static int CosineCount(int origins, int step) =>
        Math.Max(1, (int)Math.Min(0.4 * Math.Pow(origins, 2.0 / 3), origins / (2.0 * step)));

    /// <summary>The cosine coefficients, scaled so that each has the variance of the series' mean.</summary>
    public static double[] Coefficients(double[] series, int count)
    {
        int n = series.Length;
        double mean = series.Average();
        double[] coefficients = new double[count];
        for (int j = 0; j < count; j++)
        {
            // cos((t + 1/2) w), by the recurrence of cosines.
            double frequency = Math.PI * (j + 1) / n, twice = 2 * Math.Cos(frequency);
            double cosine = Math.Cos(frequency / 2), previous = cosine;
            foreach (double value in series)
            {
                coefficients[j] += Math.Sqrt(2) / n * cosine * (value - mean);
                (cosine, previous) = (twice * cosine - previous, cosine);
            }
        }

        return coefficients;
    }
}
