namespace ModelHost.Numerics;

/// <summary>The tests for a season and for growing noise, by which a series is found to call for a transform.</summary>
internal static class SeriesTraits
{
    public const int LongestSearchedPeriod = 60;

    // Enough to decide by, so that a huge series is examined as quickly as a large one.
    private const int MostRows = 3000, MostCycles = 8;

    // Zeros have no log, so they are judged with this share of the mean added.
    private const double ZeroShift = 0.05;

    // A season that is suggested needs ordinary evidence. One picked from many lengths needs far more.
    private const double SuggestedLevel = 0.05, SearchLevel = 1e-6;

    // The gain in log likelihood per row from which logs are worth their risks.
    private const double LogGain = 0.02;

    // Any other length must be seen more often: an animal's or the sun's cycle can keep its phase for several turns.
    private static readonly int[] UsualPeriods = [4, 5, 7, 12, 24, 48, 52];

    /// <summary>The rows that are examined.</summary>
    public static double[] Latest(ReadOnlySpan<double> values, int period = 1) =>
        values[Math.Max(0, values.Length - Math.Max(MostRows, MostCycles * period))..].ToArray();

    /// <summary>Whether the noise grows with the level, by the Laplace likelihoods with and without logs.</summary>
    public static bool NoiseGrows(double[] y, int period)
    {
        if (Positive(y) is not { } positive)
        {
            return false;
        }

        double[] logs = Array.ConvertAll(positive, Math.Log);
        period = 2 * period <= y.Length ? period : 1;
        return (ChangeRegression.Fit(positive, period), ChangeRegression.Fit(logs, period)) is ({ } plain, { } logged)
            && Math.Log(plain.MeanAbsoluteResidual / logged.MeanAbsoluteResidual)
                - logs[3..].Where(double.IsFinite).Average() > LogGain;
    }

    /// <summary>The best of some suggested lengths of season, or 1 if the seasons' means do not differ.</summary>
    public static int SuggestedPeriod(double[] y, IReadOnlyList<int> periods) =>
        periods.FirstOrDefault(period => Repeats(y, period)) is > 0 and int exact ? exact
        : Versions(y).Select(version => BestPeriod(version, periods, isSearch: false)).FirstOrDefault(IsSeason, 1);

    /// <summary>The length of a season that nothing suggests, or 1 if there is none.</summary>
    public static int SearchedPeriod(double[] y)
    {
        int[] periods =
        [
            .. Enumerable.Range(2, LongestSearchedPeriod - 1)
                .Where(period => (UsualPeriods.Contains(period) ? 3 : 8) * period <= y.Length),
        ];
        return Enumerable.Range(1, LongestSearchedPeriod).FirstOrDefault(p => Repeats(y, p)) is > 0 and int exact
            ? exact
            : Versions(y).Select(version => BestPeriod(version, periods, isSearch: true)).FirstOrDefault(IsSeason, 1);
    }

    private static bool IsSeason(int period) => period > 1;

    // The lags alone fit an exact repetition, which leaves the seasons' means nothing to explain.
    private static bool Repeats(double[] y, int period) =>
        3 * period <= y.Length && y.AsSpan(period).SequenceEqual(y.AsSpan(0, y.Length - period));

    // A season that grows with the level may show only in the logs.
    private static IEnumerable<double[]> Versions(double[] y) =>
        Positive(y) is { } positive ? [Array.ConvertAll(positive, Math.Log), y] : [y];

    private static double[]? Positive(double[] y)
    {
        double[] observed = Array.FindAll(y, double.IsFinite);
        if (observed.Length == 0 || observed.Min() < 0 || observed.Max() == 0)
        {
            return null;
        }

        double shift = observed.Contains(0) ? ZeroShift * observed.Average() : 0;
        return Array.ConvertAll(y, value => value + shift);
    }

    private static int BestPeriod(double[] y, IReadOnlyList<int> periods, bool isSearch)
    {
        ChangeRegression? best = periods.Where(period => 2 * period <= y.Length)
            .Select(period => ChangeRegression.Fit(y, period))
            .OfType<ChangeRegression>()
            .MinBy(fit => fit.Bic);
        if (best is null || ChangeRegression.Fit(y, 1) is not { } unseasonal)
        {
            return 1;
        }

        bool evident = isSearch
            ? best.SeasonPValue(unseasonal) < SearchLevel && best.Bic < unseasonal.Bic
            : best.SeasonPValue(unseasonal) < SuggestedLevel / periods.Count;
        return evident ? best.Period : 1;
    }
}
