using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Numerics;

namespace ModelHost.Auto;

/// <summary>
/// The seasons and cycles that the series may have. Whether one does have them is decided whenever a model is fitted.
/// </summary>
/// <param name="Seasons">The calendar's season, or else those that were found in the rows before the backtest.</param>
/// <param name="Lags">The rows after which a series may repeat: those seasons, or the whole weeks of a year.</param>
/// <param name="Cycles">The calendar's further cycles that the data cover twice, longest first.</param>
internal sealed record DataProfile(IReadOnlyList<int> Seasons, IReadOnlyList<int> Lags, IReadOnlyList<double> Cycles)
{
    // Each length adds a model.
    private const int MostSeasons = 6;

    // Two years may lack a week or two.
    private const double LeastCycles = 1.95, ShortestCycle = 4;

    // Syntetos, Boylan and Croston's (2005) bound on the mean number of rows from one demand to the next.
    private const double IntermittentInterval = 1.32;

    /// <summary>Whether most series are never negative, and often zero.</summary>
    public bool IsIntermittent { get; private init; }

    public static DataProfile Of(AutoData data, Workers workers)
    {
        SeriesCalendar time = data.Series[0].Time;
        int[] lags = time.Unit == TimeUnit.Year ? [] : time.Period is int natural ? [natural] : Search(data, workers);

        // A year is no whole number of weeks, so its cycle would drift against a season of 52.
        int[] seasons = time is { Unit: TimeUnit.Day, Step: > 1, Period: not null } ? [] : lags;
        IEnumerable<double> cycles = CalendarSeasons.Of(time)
            .Where(cycle => cycle >= ShortestCycle && LeastCycles * cycle <= data.Longest)
            .Where(cycle => seasons.All(season => season != cycle));
        return new(seasons, Array.FindAll(lags, lag => lag < data.Longest), [.. cycles.OrderDescending()])
        {
            IsIntermittent = 2 * data.Series.Count(one => IsOftenZero(data.BeforeBacktest(one)[0])) > data.Series.Count,
        };
    }

    private static bool IsOftenZero(ReadOnlyMemory<double> target)
    {
        double[] values = target[WildValues.LeadingZeros(target.Span)..].ToArray();
        return ValueSupport.RestsOnZero(values)
            && values.Count(double.IsFinite) > IntermittentInterval * values.Count(value => value > 0);
    }

    private static int[] Search(AutoData data, Workers workers)
    {
        Frame[] past = [.. data.Series.Select(data.BeforeBacktest)];
        int[][] found = new int[past.Length][];
        workers.For(past.Length, i => found[i] =
        [
            .. Enumerable.Range(0, past[i].TargetCount)
                .Select(target => SeriesTraits.SearchedPeriod(SeriesTraits.Latest(past[i][target].Span))),
        ]);
        return
        [
            .. found.SelectMany(periods => periods).Where(period => period > 1).CountBy(period => period)
                .OrderByDescending(votes => votes.Value)
                .Take(MostSeasons)
                .Select(votes => votes.Key)
                .Order(),
        ];
    }
}
