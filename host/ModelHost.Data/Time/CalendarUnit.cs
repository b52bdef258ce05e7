namespace ModelHost.Data;

/// <summary>
/// Tells what increasing dates or timestamps really count: a date on the first of each month is a month.
/// </summary>
internal static class CalendarUnit
{
    public static TimeUnit Of(double[] instants)
    {
        double days = instants.Length > 1 ? TimeGrid.TypicalStep(instants) / Instants.Day : 1;
        if (days > 27 && FollowsMonths(instants, days))
        {
            int months = (int)Math.Round(days / 30.44);
            return months % 12 == 0 ? TimeUnit.Year : months == 3 ? TimeUnit.Quarter : TimeUnit.Month;
        }

        if (days < 0.95 || Math.Abs(days - Math.Round(days)) > 0.05)
        {
            return TimeUnit.Millisecond;
        }

        bool passesWeekend = Math.Floor(instants[^1] / Instants.Day / 7) > Math.Floor(instants[0] / Instants.Day / 7);
        return days < 1.5 && passesWeekend && Array.TrueForAll(instants, instant => instant / Instants.Day % 7 < 5)
            ? TimeUnit.Weekday
            : TimeUnit.Day;
    }

    /// <summary>Each time counted in the calendar's unit.</summary>
    public static double[] Positions(double[] times, SeriesCalendar calendar)
    {
        (TimeUnit unit, DayPattern? pattern) = (calendar.Unit, calendar.Pattern);
        if (unit is TimeUnit.Number or TimeUnit.Millisecond)
        {
            return times;
        }

        int months = Instants.MonthsIn(unit);
        double[] positions = new double[times.Length];
        for (int row = 0; row < times.Length; row++)
        {
            double day = Math.Floor(times[row] / Instants.Day);
            positions[row] = months > 0 ? Instants.Month(times[row]) / months : pattern?.Position(day) ?? day;
        }

        return positions;
    }

    /// <summary>"every month", "every 15 minutes".</summary>
    public static string Describe(SeriesCalendar axis) => (axis.Unit, axis.Step) switch
    {
        (TimeUnit.Number, double step) => Phrase.Of($"in steps of {step:G6}"),
        (_, 1) when axis.Pattern is { } pattern => pattern.Describe(),
        (TimeUnit.Day, 7) => "every week",
        (TimeUnit.Millisecond, double step) when step % Instants.Hour == 0 => Every(step / Instants.Hour, "hour"),
        (TimeUnit.Millisecond, double step) when step % Instants.Minute == 0 => Every(step / Instants.Minute, "minute"),
        (TimeUnit.Millisecond, double step) => Every(step / Instants.Second, "second"),
        (TimeUnit unit, double step) => Every(step, unit.ToString().ToLowerInvariant()),
    };

    private static string Every(double count, string unit) =>
        count == 1 ? $"every {unit}" : Phrase.Of($"every {count:G6} {unit}s");

    // Dates exactly four weeks or thirty days apart wander through the month.
    private static bool FollowsMonths(double[] instants, double days)
    {
        int first = Instants.Date(instants[0]).Day;
        return Array.TrueForAll(instants, instant => Math.Abs(Instants.Date(instant).Day - first) <= 3)
            || Array.Exists(
                instants, instant => Math.Round((instant - instants[0]) / Instants.Day) % Math.Round(days) != 0);
    }
}
