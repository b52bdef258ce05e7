namespace ModelHost.Data;

/// <summary>Reads dates whose digits are run together: 19901, 199001, 19900131, 1990013112.</summary>
internal static class DigitDates
{
    public static bool IsDate(double number) => Parse(number, DateFormat.YearFirst) is >= 0 and double instant
        && NumericTimes.IsYear(Instants.Date(instant).Year);

    /// <summary>Whether a number could be a year and then a week, as 199053 could.</summary>
    public static bool IsWeek(double number) => IsPeriod(number, scale: 100, periods: 53);

    /// <summary>Whether a number could be a year and then a quarter, as 19904 could.</summary>
    public static bool IsQuarter(double number) => IsPeriod(number, scale: 10, periods: 4);

    /// <summary>The start of the time, or NaN if the number is none in that format.</summary>
    public static double Parse(double number, DateFormat format)
    {
        if (!double.IsInteger(number) || number is < 10_000 or >= 1e14)
        {
            return double.NaN;
        }

        long digits = (long)number;
        int Pair(long unit) => (int)(digits / unit % 100);
        return format switch
        {
            DateFormat.YearAndQuarter when IsQuarter(number) =>
                Instants.OfDate((int)(digits / 10), (int)(3 * (digits % 10)) - 2, 1),
            _ when format.IsWeek() && IsWeek(number) => NumberedWeeks.Start((int)(digits / 100), Pair(1), format),
            _ when digits < 100_001 => double.NaN,
            DateFormat.DayFirst => Instants.OfDate((int)(digits % 10_000), Pair(10_000), Pair(1_000_000)),
            DateFormat.MonthFirst => Instants.OfDate((int)(digits % 10_000), Pair(1_000_000), Pair(10_000)),
            DateFormat.YearFirst => YearFirst(digits),
            _ => double.NaN,
        };
    }

    private static bool IsPeriod(double number, int scale, int periods) => double.IsInteger(number)
        && number / scale is >= 1800 and < 2200 && number % scale >= 1 && number % scale <= periods;

    // yyyymm or yyyymmdd, then perhaps hh, mm and ss.
    private static double YearFirst(long digits)
    {
        digits = digits < 1_000_000 ? (100 * digits) + 1 : digits;
        while (digits < 1e12)
        {
            digits *= 100;
        }

        int Pair(long unit) => (int)(digits / unit % 100);
        double date = Instants.OfDate((int)(digits / 10_000_000_000), Pair(100_000_000), Pair(1_000_000));
        return Pair(10_000) <= 24 && Pair(100) < 60 && Pair(1) < 60
            ? date + (Pair(10_000) * Instants.Hour) + (Pair(100) * Instants.Minute) + (Pair(1) * Instants.Second)
            : double.NaN;
    }
}
