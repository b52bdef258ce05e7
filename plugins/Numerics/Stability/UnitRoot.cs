namespace ModelHost.Numerics;

/// <summary>
/// Whether a series has a unit root, at the 5% level. The Dickey-Fuller test gives a unit root the benefit of the
/// doubt, and the KPSS test gives it to a stationary level.
/// </summary>
internal static class UnitRoot
{
    // The lagged changes grow as the cube root of the rows (Said and Dickey 1984), up to this many.
    private const int MostChanges = 12;

    // The latest rows of a long series decide. A root that they cannot tell from 1 is within about 0.0003 of it.
    private const int MostRows = 50_000;

    // The 5% point of the Dickey-Fuller statistic with a constant, for many rows.
    private const double DickeyFullerLimit = -2.86;

    // The 5% point of the KPSS statistic for a level (Kwiatkowski, Phillips, Schmidt and Shin 1992).
    private const double KpssLimit = 0.463;

    /// <summary>
    /// Whether the Dickey-Fuller test with two lagged changes leaves a unit root standing. So it does in too short or
    /// too exact a series to tell, which is the safer mistake.
    /// </summary>
    public static bool IsPossible(double[] series) =>
        !(ChangeRegression.Fit(series, period: 1)?.UnitRootStatistic < DickeyFullerLimit);

    /// <summary>Whether the KPSS test rejects a stationary level.</summary>
    public static bool IsEvident(double[] series) => Kpss(series) > KpssLimit;

    /// <summary>The KPSS statistic, for a stationary level, from the pairs that holes leave.</summary>
    public static double Kpss(double[] series)
    {
        double[] observed = Array.FindAll(series, double.IsFinite);
        if (Vectors.CentredSumOfSquares(observed) <= 1e-20 * Vectors.SumOfSquares(observed))
        {
            return 0;
        }

        double mean = Vectors.Mean(observed);
        double[] deviations = Array.ConvertAll(series, value => double.IsNaN(value) ? 0 : value - mean);
        int lags = (int)(3 * Math.Sqrt(observed.Length) / 13);
        double longRun = Vectors.SumOfSquares(deviations) + 2 * Enumerable.Range(1, lags).Sum(lag =>
            (1 - lag / (lags + 1.0)) * Vectors.Dot(deviations.AsSpan(lag), deviations));

        double sum = 0, squares = 0;
        foreach (double value in observed)
        {
            sum += value - mean;
            squares += sum * sum;
        }

        return squares / (observed.Length * longRun);
    }

    /// <summary>
    /// A finding on ergodicity, with <c>holds</c> withdrawn if a target may have a unit root. A random walk's estimated
    /// root is nearly always just under 1, so a condition on the estimates is not enough.
    /// </summary>
    /// <param name="finding">The verdict from the estimates.</param>
    /// <param name="sample">The rows that were fitted.</param>
    /// <param name="terms">The model's terms, whose lags the test allows for.</param>
    public static Finding UnlessUnitRoot(this Finding finding, Sample sample, IEnumerable<Term> terms)
    {
        int length = Math.Min(sample.Data.Length, MostRows);
        Frame data = sample.Data.Slice(sample.Data.Length - length, length);
        Lag[] lags = [.. terms.SelectMany(term => term.Lags)];
        for (int target = 0; finding.Verdict == "holds" && target < data.TargetCount; target++)
        {
            int[] own = [.. lags.Where(lag => lag.Column == target && lag.Steps > 0).Select(lag => lag.Steps)];
            if (!IsRejected(data[target].ToArray(), own))
            {
                return finding with
                {
                    Verdict = "not shown",
                    Detail = $"{finding.Detail}; but {data.Names[target]} may have a unit root, which the "
                        + "Dickey-Fuller test does not reject at 5%",
                };
            }
        }

        return finding;
    }

    private static bool IsRejected(double[] series, int[] modelLags)
    {
        int observed = series.Count(double.IsFinite);
        int[] Lags(int changes) => [.. Enumerable.Range(1, changes + 1).Union(modelLags)];

        // Holes cost a row per lag.
        int changes = Math.Min(MostChanges, (int)Math.Cbrt(observed));
        while (changes > 0 && ChangeRegression.CompleteRows(series, Lags(changes)).Length < observed / 2)
        {
            changes--;
        }

        // The 5% point with a constant, by MacKinnon's (2010) response surface.
        static double Limit(double n) => -2.86154 - 2.8903 / n - 4.234 / (n * n);
        return ChangeRegression.Fit(series, period: 1, Lags(changes), leastFreedom: 2) is { } fit
            && fit.UnitRootStatistic < Limit(fit.Count);
    }
}
