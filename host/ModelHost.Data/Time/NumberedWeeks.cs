namespace ModelHost.Data;

/// <summary>
/// Weeks that are numbered within their year. Week 1 is the first with four days in the year, both for ISO weeks,
/// which start on Monday, and for epidemiological ones, which start on Sunday. So their long years differ.
/// </summary>
internal static class NumberedWeeks
{
    private const int LongYear = 53;
    private const int Sunday = 6;

    /// <summary>The first day of a week, or NaN if there is no such week.</summary>
    public static double Start(int year, int week, DateFormat format)
    {
        double start = FirstWeek(year, format) + ((week - 1) * 7 * Instants.Day);
        return week >= 1 && start >= 0 && start < FirstWeek(year + 1, format) ? start : double.NaN;
    }

    /// <summary>The kind of weeks that the options set, or else that the years with a week 53 show.</summary>
    /// <param name="weeks">The weeks in the file.</param>
    /// <param name="column">The name of their column.</param>
    /// <param name="context">The options, and what has been remarked so far.</param>
    public static DateFormat Choose(IEnumerable<(int Year, int Week)> weeks, string column, ReadContext context)
    {
        if (DateFormats.Parse(context.Options.DateFormat) is { } given && given.IsWeek())
        {
            return given;
        }

        HashSet<(int Year, int Week)> all = [.. weeks];
        int[] longYears = [.. all.Where(week => week.Week == LongYear).Select(week => week.Year)];
        int[] shortYears =
        [
            .. all.Where(week => week.Week == 1 && all.Contains((week.Year - 1, LongYear - 1)))
                .Select(week => week.Year - 1).Except(longYears),
        ];
        bool Allows(DateFormat format) => Array.TrueForAll(longYears, year => IsLong(year, format));
        bool Skips(DateFormat format) => Array.Exists(shortYears, year => IsLong(year, format));
        bool named = column.StartsWith("epi", StringComparison.OrdinalIgnoreCase)
            || column.StartsWith("mmwr", StringComparison.OrdinalIgnoreCase)
            || context.Earlier is { Unit: TimeUnit.Day, Step: 7, Offset: Sunday };
        bool closesGap = Skips(DateFormat.IsoWeek) && !Skips(DateFormat.EpiWeek);

        // A file with no week 53 at all may simply count 52 weeks to every year.
        if (Allows(DateFormat.EpiWeek) && (named || !Allows(DateFormat.IsoWeek) || (closesGap && longYears.Length > 0)))
        {
            context.Remarks.Guess("the weeks are epidemiological, and start on Sunday", DateFormat.EpiWeek.Setting());
            return DateFormat.EpiWeek;
        }

        context.Remarks.Guess("the weeks are ISO weeks, and start on Monday", DateFormat.IsoWeek.Setting());
        if (closesGap && Allows(DateFormat.EpiWeek))
        {
            context.Remarks.Warn(
                "the file skips a week 53 that the ISO calendar has. If its weeks are epidemiological, set "
                + $"`{DateFormat.EpiWeek.Setting()}`.");
        }

        return DateFormat.IsoWeek;
    }

    private static bool IsLong(int year, DateFormat format) => !double.IsNaN(Start(year, LongYear, format));

    // The week with 4 January in it. Day 0 is a Monday.
    private static double FirstWeek(int year, DateFormat format)
    {
        double fourth = Instants.OfDate(year, 1, 4) / Instants.Day;
        return (fourth - ((fourth + (format == DateFormat.EpiWeek ? 1 : 0)) % 7)) * Instants.Day;
    }
}
