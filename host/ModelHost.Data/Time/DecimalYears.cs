namespace ModelHost.Data;

/// <summary>Reads years with a fraction, which may mark the start or the middle of a quarter, month or day.</summary>
internal static class DecimalYears
{
    /// <summary>The years as dates, or as plain numbers if their step is no unit of the calendar.</summary>
    public static RowTimes Read(double[] years, int column)
    {
        if (Array.TrueForAll(years, double.IsInteger))
        {
            return Periods(years, TimeUnit.Year, _ => 0, column);
        }

        // Some programs write the month or quarter itself after the point: 1990.12, 1990.4.
        double[] distinct = [.. years.Distinct().Order()];
        if (IsNumbered(distinct, scale: 100, periods: 12))
        {
            return Periods(years, TimeUnit.Month, fraction => Math.Round(100 * fraction) - 1, column);
        }

        if (IsNumbered(distinct, scale: 10, periods: 4))
        {
            return Periods(years, TimeUnit.Quarter, fraction => Math.Round(10 * fraction) - 1, column);
        }

        // A quarter of a period absorbs rounding both at the start (0.083) and in the middle (0.042).
        double[] steps = [.. distinct.Skip(1).Zip(distinct, (later, earlier) => later - earlier).Order()];
        return (steps.Length == 0 ? 1 : 1 / steps[steps.Length / 2]) switch
        {
            > 0.95 and < 1.05 => Periods(years, TimeUnit.Year, _ => 0, column),
            > 3.3 and < 4.4 => Periods(years, TimeUnit.Quarter, fraction => (4 * fraction) + 0.25, column),
            > 10.5 and < 13 => Periods(years, TimeUnit.Month, fraction => (12 * fraction) + 0.25, column),
            > 330 and < 400 when AreConsecutive(ToDays(distinct)) =>
                new RowTimes(ToDays(years), TimeUnit.Day, [column]),
            _ => new RowTimes(years, TimeUnit.Number, [column]),
        };
    }

    private static bool IsNumbered(double[] years, int scale, int periods) =>
        Math.Floor(years[^1]) > Math.Floor(years[0])
        && Array.Exists(years, year => Math.Round(year % 1 * scale) == periods)
        && Array.TrueForAll(years, year => Math.Round(year % 1 * scale, 6) is >= 1 and double period
            && period <= periods && double.IsInteger(period));

    private static RowTimes Periods(double[] years, TimeUnit unit, Func<double, double> period, int column)
    {
        double[] instants = new double[years.Length];
        for (int row = 0; row < years.Length; row++)
        {
            int year = (int)Math.Clamp(years[row], 0, Instants.LastYear + 1);
            instants[row] = Instants.OfMonth((12 * year) + ((int)period(years[row] % 1) * Instants.MonthsIn(unit)));
        }

        return new RowTimes(instants, unit, [column]);
    }

    // R counts 365 or 365.25 steps to every year, and such numbers drift from the calendar.
    private static bool AreConsecutive(double[] days) =>
        days.Skip(1).Zip(days).All(pair => pair.First - pair.Second == Instants.Day);

    private static double[] ToDays(double[] years) => Array.ConvertAll(years, year =>
    {
        double start = Instants.OfDate((int)year, 1, 1);
        double days = (Instants.OfDate((int)year + 1, 1, 1) - start) / Instants.Day;
        return start + (Math.Floor((year % 1 * days) + 0.25) * Instants.Day);
    });
}
