using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>The cycles that a calendar suggests, which tests of linearity allow for.</summary>
internal static class CalendarSeasons
{
    private const double DaysInYear = 365.2425, Day = TimeSpan.MillisecondsPerDay;

    /// <summary>Their lengths in rows, shortest first.</summary>
    public static double[] Of(SeriesCalendar time)
    {
        double[] units = time.Unit switch
        {
            TimeUnit.Quarter => [4],
            TimeUnit.Month => [12],
            TimeUnit.Day => [7, DaysInYear],
            TimeUnit.Weekday => [time.Pattern!.Value.Count, time.Pattern.Value.Count * DaysInYear / 7],
            TimeUnit.DayOfMonth => [12 * time.Pattern!.Value.Count],
            TimeUnit.Millisecond => [Day, 7 * Day, DaysInYear * Day],
            _ => [],
        };
        return [.. units.Select(length => length / time.Step).Where(rows => rows >= 2)];
    }
}
