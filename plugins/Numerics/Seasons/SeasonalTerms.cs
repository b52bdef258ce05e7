namespace ModelHost.Numerics;

/// <summary>
/// Sines and cosines of a calendar's cycles. A season that a regression lacks passes for nonlinearity, since a lag's
/// value then hints at the time of year.
/// </summary>
public static class SeasonalTerms
{
    // A cycle up to this long gets every harmonic, which gives each of its rows a mean. A longer one is smooth.
    private const int LongestExactCycle = 60, SmoothHarmonics = 4;

    // The columns of a cycle may take a third of the rows.
    private const int RowsPerHarmonic = 6;

    // Allowing for a season that is not there costs a little power, and missing one costs the level.
    private const double Level = 0.1;

    /// <summary>Those of the cycles that improve a regression, by an F test at 10%.</summary>
    /// <param name="seasons">The cycles' lengths in rows.</param>
    /// <param name="sample">The rows, for their times.</param>
    /// <param name="response">What is regressed.</param>
    /// <param name="regressors">The regressors, besides a constant.</param>
    public static double[] Evident(
        IReadOnlyList<double> seasons,
        Sample sample,
        ReadOnlyMemory<double> response,
        IReadOnlyList<ReadOnlyMemory<double>> regressors)
    {
        (double SumOfSquares, int Rank) Fit(IEnumerable<double> cycles)
        {
            var regression = new LeastSquares(sample.Count, [.. regressors, .. Columns(cycles, sample)], true);
            return (regression.Fit(response.Span).ResidualSumOfSquares, regression.Rank);
        }

        double[] seen = [.. seasons.Where(length => sample.Count > 0 && length <= sample.Rows[^1] - sample.Rows[0])];
        (double left, int rank) = seen.Length > 0 ? Fit(seen) : default;
        return Array.FindAll(seen, length =>
        {
            (double without, int smaller) = Fit(seen.Where(other => other != length));
            int tested = rank - smaller, spare = sample.Count - rank;
            return tested > 0 && spare > 0 && without > left && PValue(without, left, tested, spare) < Level;
        });
    }

    /// <summary>The columns of some cycles at the rows of a sample.</summary>
    public static IEnumerable<ReadOnlyMemory<double>> Columns(IEnumerable<double> seasons, Sample sample)
    {
        foreach (double length in seasons)
        {
            int wanted = length <= LongestExactCycle ? (int)(length / 2) : SmoothHarmonics;
            for (int harmonic = 1; harmonic <= Math.Min(wanted, sample.Count / RowsPerHarmonic); harmonic++)
            {
                double[] sines = new double[sample.Count], cosines = new double[sample.Count];
                for (int i = 0; i < sines.Length; i++)
                {
                    (sines[i], cosines[i]) = double.SinCosPi(2 * harmonic * (sample.TimeOf(i) % length) / length);
                }

                yield return cosines;
                if (2 * harmonic < length)
                {
                    yield return sines;
                }
            }
        }
    }

    /// <summary>The p-value of the F test of a season, from the sums of squares without it and with it.</summary>
    internal static double PValue(double without, double with, int tested, int spare) =>
        Tails.F((without - with) / tested / (with / spare), tested, spare);
}
