namespace ModelHost.Data;

/// <summary>
/// Calendar arithmetic on instants: milliseconds since the start of 1 January of year 1, a Monday, with no time zone.
/// A double holds them exactly, and lets dates and plain numbers share the code that orders and spaces rows.
/// </summary>
internal static class Instants
{
    public const double Second = 1000;
    public const double Minute = 60 * Second;
    public const double Hour = 60 * Minute;
    public const double Day = 24 * Hour;
    public const int LastYear = 9998;

    /// <summary>The start of a date, or NaN if there is no such date.</summary>
    public static double OfDate(int year, int month, int day) =>
        year is >= 1 and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber * Day
            : double.NaN;

    /// <summary>The start of a month, counted as by <see cref="Month"/>.</summary>
    public static double OfMonth(int month) => OfDate(month / 12, (month % 12) + 1, 1);

    public static DateOnly Date(double instant) => DateOnly.FromDayNumber(Math.Max(0, (int)(instant / Day)));

    /// <summary>Twelve times the year, plus the month from 0.</summary>
    public static int Month(double instant)
    {
        (int year, int month, _) = Date(instant);
        return (12 * year) + month - 1;
    }

    /// <summary>The months in a year, quarter or month, and 0 for other units.</summary>
    public static int MonthsIn(TimeUnit unit) => unit switch
    {
        TimeUnit.Year => 12,
        TimeUnit.Quarter => 3,
        TimeUnit.Month => 1,
        _ => 0,
    };
}
