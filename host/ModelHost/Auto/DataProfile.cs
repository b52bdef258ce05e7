using ModelHost.Data;

namespace ModelHost.Auto;

/// <summary>What the rows before the backtest say of the data. With several columns or series, most decide.</summary>
/// <param name="Rows">The fewest observed rows that any series has before the backtest.</param>
/// <param name="Targets">The number of targets.</param>
/// <param name="Period">The length of the season; 1 if there is none.</param>
/// <param name="Logs">Whether the noise grows with the level.</param>
/// <param name="Differences">Whether the series wanders or trends, with no level to return to.</param>
internal sealed record DataProfile(int Rows, int Targets, int Period, bool Logs, bool Differences)
{
    // Zeros have no log, so they are judged with this share of the mean added.
    private const double ZeroShift = 0.05;

    // A season that the calendar suggests needs ordinary evidence. One picked from many lengths needs far more.
    private const double CalendarLevel = 0.05, SearchLevel = 1e-6;
    private const int LongestSearchedPeriod = 60;

    // The 5% point of the Dickey-Fuller statistic with a constant.
    private const double UnitRootLimit = -2.86;

    // The gain in log likelihood per row from which logs are worth their risks.
    private const double LogGain = 0.02;

    // Any other length must be seen more often: an animal's or the sun's cycle can keep its phase for several turns.
    private static readonly int[] UsualPeriods = [4, 5, 7, 12, 24, 48, 52];

    /// <summary>Whether some value is 0, so that square roots must stand in for logs.</summary>
    public bool HasZeros { get; init; }

    /// <summary>The highest order of a linear autoregression: enough to reach past a short season.</summary>
    public int Order => Math.Clamp(Rows / (6 * Targets), 1, Period is > 1 and <= 24 ? Math.Max(12, Period + 1) : 12);

    /// <summary>The highest order of a nonlinear autoregression, whose every lag costs several parameters.</summary>
    public int FewLags => Math.Clamp(Rows / (20 * Targets), 1, Targets == 1 ? 9 : 3);

    public string Summary => string.Join(
        "; ",
        Period > 1 ? Phrase.Of($"a season of {Period} rows") : "no season",
        Logs ? $"noise that grows with the level, so {(HasZeros ? "" : "logs and ")}square roots" : "no need for logs",
        Differences ? "no level to return to, so differences" : "no need for differences");

    public static DataProfile Of(AutoData data)
    {
        double[][] columns =
        [
            .. data.Examined.SelectMany(series =>
                Enumerable.Range(0, data.Targets.Count).Select(target => series.Data[target].ToArray())),
        ];

        // A zero among the backtested rows rules logs out too, since no study with them could run.
        double least = data.Series.Min(Least);
        bool positive = least >= 0;
        columns = least == 0 ? Array.ConvertAll(columns, Shifted) : columns;
        double[][] steadied = positive ? [.. columns.Select(Log), .. columns] : columns;
        SeriesCalendar time = data.Series[0].Time;
        int period = time.Unit == TimeUnit.Year ? 1 : FindPeriod(steadied, time.Period);
        bool logs = positive && Most(columns, y => GainFromLogs(y, period) > LogGain);
        bool differences = Most(columns, y => HasUnitRoot(logs ? Log(y) : y, period));
        return new(data.FewestRows, data.Targets.Count, period, logs, differences) { HasZeros = least == 0 };
    }

    private static double Least(TimeSeries series) => Enumerable.Range(0, series.Data.TargetCount)
        .Min(target => series.Data[target].ToArray().Where(double.IsFinite).Min());

    private static double[] Shifted(double[] y)
    {
        double shift = ZeroShift * y.Where(double.IsFinite).DefaultIfEmpty().Average() + double.Epsilon;
        return Array.ConvertAll(y, value => value + shift);
    }

    private static double[] Log(double[] y) => Array.ConvertAll(y, Math.Log);

    private static bool Most(double[][] columns, Func<double[], bool> holds) =>
        2 * columns.Count(holds) >= columns.Length;

    // Models can do without a season that they are offered, so a third of the columns is enough to offer one.
    private static int FindPeriod(double[][] columns, int? calendar) =>
        columns.Select(y => FindPeriod(y, calendar)).Where(period => period > 1).CountBy(period => period)
            .Where(votes => 3 * votes.Value >= columns.Length)
            .OrderByDescending(votes => votes.Value)
            .Select(votes => votes.Key)
            .FirstOrDefault(1);

    private static int FindPeriod(double[] y, int? calendar)
    {
        // The lags alone fit an exact repetition, which leaves the seasons' means nothing to explain.
        bool Repeats(int period) => 3 * period <= y.Length
            && y.AsSpan(period).SequenceEqual(y.AsSpan(0, y.Length - period));
        if (Enumerable.Range(1, LongestSearchedPeriod).FirstOrDefault(Repeats) is > 0 and int exact)
        {
            return exact;
        }

        if (ChangeRegression.Fit(y, 1) is not { } unseasonal)
        {
            return 1;
        }

        IEnumerable<int> periods = calendar is int natural
            ? [natural]
            : Enumerable.Range(2, LongestSearchedPeriod - 1)
                .Where(period => (UsualPeriods.Contains(period) ? 3 : 8) * period <= y.Length);
        ChangeRegression? best = periods.Where(period => 2 * period <= y.Length)
            .Select(period => ChangeRegression.Fit(y, period))
            .OfType<ChangeRegression>()
            .MinBy(fit => fit.Bic);
        bool evident = calendar is null
            ? best?.SeasonPValue(unseasonal) < SearchLevel && best.Bic < unseasonal.Bic
            : best?.SeasonPValue(unseasonal) < CalendarLevel;
        return evident ? best!.Period : 1;
    }

    // Laplace likelihoods of the residuals, with the Jacobian of the log.
    private static double GainFromLogs(double[] y, int period) =>
        (ChangeRegression.Fit(y, period), ChangeRegression.Fit(Log(y), period)) is ({ } plain, { } logged)
            ? Math.Log(plain.MeanAbsoluteResidual / logged.MeanAbsoluteResidual)
                - Log(y)[3..].Where(double.IsFinite).Average()
            : 0;

    // Too short or too exact a series to tell is differenced, which is the safer mistake.
    private static bool HasUnitRoot(double[] y, int period) =>
        !(ChangeRegression.Fit(y, period)?.UnitRootStatistic < UnitRootLimit);
}
