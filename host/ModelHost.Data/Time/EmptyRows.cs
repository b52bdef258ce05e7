namespace ModelHost.Data;

/// <summary>Finds the rows with no values that are not holes, because the series has no such time.</summary>
/// <param name="times">The time of each row of the table.</param>
/// <param name="earlier">The calendar that the rows continue, if any.</param>
internal sealed class EmptyRows(RowTimes times, SeriesCalendar? earlier)
{
    // Fewer empty rows than this may fall on the same days by chance.
    private const int FewestDaysOff = 6;

    /// <summary>The rows without those on days that are never observed, and without empty ones off the grid.</summary>
    /// <param name="rows">The rows of one series, in order.</param>
    /// <param name="hasTarget">Whether a row has a value of some target.</param>
    /// <param name="hasValue">Whether it has one of some target or input.</param>
    public int[] Remove(int[] rows, Predicate<int> hasTarget, Predicate<int> hasValue)
    {
        if (Array.TrueForAll(rows, hasTarget) || Array.FindAll(rows, hasTarget) is not [_, ..] observed)
        {
            return rows;
        }

        if (DaysOf(observed) is { } days)
        {
            int[] kept = Array.FindAll(rows, row => hasTarget(row) || days.Has(times.Values[row]));
            rows = earlier is not null || rows.Length - kept.Length >= FewestDaysOff ? kept : rows;
        }

        // Empty rows that open more gaps than their own number have a finer spacing than the values.
        int[] filled = Array.FindAll(rows, hasValue);
        int empty = rows.Length - filled.Length;
        double gaps = empty > 0 ? Gaps(rows) : 0;
        return double.IsInfinity(gaps) || (gaps > empty && gaps > Gaps(filled) + empty) ? filled : rows;
    }

    private DayPattern? DaysOf(int[] observed)
    {
        if (times.Precision < TimeUnit.Day)
        {
            return null;
        }

        if (earlier is not null)
        {
            return earlier.Pattern;
        }

        double[] instants = TimesOf(observed);
        return CalendarUnit.Of(instants) is TimeUnit.Day or TimeUnit.Weekday ? DayPattern.Find(instants) : null;
    }

    // The times that the rows skip, or infinity if they fit no grid.
    private double Gaps(int[] rows) => TimeGrid.Of(TimesOf(rows), times.Precision, earlier) is { Misfit: < 0 } grid
        ? (double)grid.Times[^1] - grid.Times[0] + 1 - rows.Length
        : double.PositiveInfinity;

    private double[] TimesOf(int[] rows) => Array.ConvertAll(rows, row => times.Values[row]);
}
