namespace ModelHost.Data;

/// <summary>The even spacing that the times of one series follow, and each one's place on it.</summary>
/// <param name="Axis">The calendar.</param>
/// <param name="Times">The time of each row on the axis.</param>
/// <param name="Moved">How many rows lay a little off their time.</param>
/// <param name="Misfit">The first row that lies between two times, or -1.</param>
internal sealed record TimeGrid(SeriesCalendar Axis, long[] Times, int Moved = 0, int Misfit = -1)
{
    // How far from its time, in steps, a row may lie: a logger's clock, or a weekly figure before a holiday.
    private const double Tolerance = 0.2;
    private const int StepsSampled = 1000;

    /// <summary>Numbers rows from <paramref name="first"/>.</summary>
    public static TimeGrid Consecutive(int first, int count)
    {
        long[] times = new long[count];
        for (int row = 0; row < count; row++)
        {
            times[row] = first + row;
        }

        return new TimeGrid(SeriesCalendar.Index, times);
    }

    /// <summary>Finds the spacing of increasing times, which may continue an earlier calendar.</summary>
    public static TimeGrid Of(double[] times, TimeUnit precision, SeriesCalendar? earlier = null)
    {
        SeriesCalendar counted = precision >= TimeUnit.Day ? DaysOrFiner(times, earlier) : new(precision);
        TimeUnit unit = counted.Unit;
        double[] positions = CalendarUnit.Positions(times, counted);
        double step = counted.Days == 0 ? TypicalStep(positions) : 1;
        TimeGrid grid = Place(positions, unit, step);
        if (counted.Days != 0)
        {
            return grid with { Axis = counted };
        }

        // A step such as a third or 365.25 / 52 is rounded in the file, and only the whole span gives it well.
        if (grid.Moved > 0 && unit is TimeUnit.Number or TimeUnit.Millisecond or TimeUnit.Day
            && (grid.Misfit >= 0 || unit == TimeUnit.Number)
            && Place(positions, unit, MeanStep(positions, step)) is { Misfit: < 0 } refined)
        {
            grid = grid.Misfit >= 0 || refined.Moved < grid.Moved ? refined : grid;
        }

        int months = Instants.MonthsIn(unit);
        bool within = months > 0 && times[0] != Instants.OfMonth((int)positions[0] * months);
        return within ? grid with { Axis = grid.Axis with { DatedWithin = true } } : grid;
    }

    /// <summary>The median of the shortest common distances between rows, which gaps do not affect.</summary>
    public static double TypicalStep(double[] positions)
    {
        double[] steps = new double[Math.Min(positions.Length - 1, StepsSampled)];
        for (int i = 0; i < steps.Length; i++)
        {
            int row = (int)((long)i * (positions.Length - 1) / steps.Length);
            steps[i] = positions[row + 1] - positions[row];
        }

        Array.Sort(steps);
        int first = steps.AsSpan().LastIndexOf(0.0) + 1;
        if (first == steps.Length)
        {
            return 1;
        }

        double shortest = steps[first + ((steps.Length - first - 1) / 5)];
        int end = first;
        while (end < steps.Length && steps[end] <= 1.5 * shortest)
        {
            end++;
        }

        return steps[(first + end) / 2];
    }

    // A few rows do not show their pattern, and a model that was fitted with holes on Sundays must keep them.
    private static SeriesCalendar DaysOrFiner(double[] times, SeriesCalendar? earlier)
    {
        if (earlier?.Pattern?.Admitting(times) is { } kept && kept != DayPattern.MondayToFriday)
        {
            return SeriesCalendar.Of(kept);
        }

        TimeUnit unit = CalendarUnit.Of(times);
        return unit is TimeUnit.Day or TimeUnit.Weekday && earlier is null or { Days: not 0 }
            && DayPattern.Find(times) is { } found && found != DayPattern.MondayToFriday
            ? SeriesCalendar.Of(found)
            : new SeriesCalendar(unit);
    }

    private static double MeanStep(double[] positions, double roughStep)
    {
        double steps = 0;
        for (int row = 1; row < positions.Length; row++)
        {
            steps += Math.Round((positions[row] - positions[row - 1]) / roughStep);
        }

        return (positions[^1] - positions[0]) / Math.Max(steps, 1);
    }

    private static TimeGrid Place(double[] positions, TimeUnit unit, double step)
    {
        SeriesCalendar axis = AxisThrough(positions, unit, step);
        long[] times = GC.AllocateUninitializedArray<long>(positions.Length);
        int moved = 0;
        int misfit = -1;
        for (int row = 0; row < times.Length; row++)
        {
            double exact = (positions[row] - axis.Offset) / axis.Step;
            times[row] = (long)Math.Round(exact);
            double error = Math.Abs(exact - times[row]);
            moved += error > (unit == TimeUnit.Number ? 0.05 : 1e-4) ? 1 : 0;
            if (misfit < 0 && (!(error <= Tolerance) || (row > 0 && times[row] == times[row - 1])))
            {
                misfit = row;
            }
        }

        return new TimeGrid(axis, times, moved, misfit);
    }

    private static SeriesCalendar AxisThrough(double[] positions, TimeUnit unit, double step)
    {
        // A row that is exactly one step before the next is unlikely to be one that is off.
        int anchor = 0;
        while (anchor + 1 < positions.Length
            && Math.Abs(positions[anchor + 1] - positions[anchor] - step) > 1e-9 * step)
        {
            anchor++;
        }

        // Ten digits drop the noise of subtraction, so that every part of a file gives the same axis.
        step = double.IsInteger(step) ? step : Significant(step, step);
        double offset = positions[anchor] - (Math.Floor((positions[anchor] / step) + 1e-9) * step);
        offset = double.IsInteger(offset) ? offset : Significant(offset, step);
        return unit == TimeUnit.Number && step == 1 && offset == 0
            ? SeriesCalendar.Index
            : new SeriesCalendar(unit, step, offset);
    }

    private static double Significant(double value, double scale) =>
        9 - (int)Math.Floor(Math.Log10(scale)) is >= 0 and <= 15 and int digits ? Math.Round(value, digits) : value;
}
