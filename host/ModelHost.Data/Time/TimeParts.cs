namespace ModelHost.Data;

/// <summary>Builds times from separate columns, each of which narrows the time given by those before it.</summary>
internal static class TimeParts
{
    /// <summary>The number in a cell such as 3, Mar, M03 or Q3, or -1 if it is not such a part.</summary>
    public static int Parse(ReadOnlySpan<byte> cell, TimePart part)
    {
        (int least, int most, string prefixes) = part switch
        {
            TimePart.Quarter => (1, 4, "QqTtKk"),
            TimePart.Month => (1, 12, "Mm"),
            TimePart.Week => (1, 53, "Ww"),
            TimePart.DayOfYear => (1, 366, ""),
            TimePart.Day => (1, 31, ""),
            TimePart.Hour => (0, 24, ""),
            _ => (0, 59, ""),
        };
        ReadOnlySpan<byte> digits = !cell.IsEmpty && prefixes.Contains((char)cell[0])
            ? cell[(cell.StartsWith("Qtr"u8) ? 3 : 1)..]
            : cell;
        if (NumberText.TryParse(ValueFlags.Strip(digits), out double number))
        {
            return number >= least && number <= most && double.IsInteger(number) ? (int)number : -1;
        }

        return part == TimePart.Month ? MonthNames.Find(cell.TrimEnd(".*"u8)) : -1;
    }

    /// <summary>Whether a cell can only be a month or a quarter: Mar, JFM, M03 or Q1, but not 3 or M3.</summary>
    public static bool IsNamedPeriod(ReadOnlySpan<byte> cell) => cell switch
    {
        [] or [< (byte)'A', ..] => false,
        [(byte)'Q' or (byte)'q', ..] => Parse(cell, TimePart.Quarter) > 0,
        _ => cell.Length >= 3 && Parse(cell, TimePart.Month) > 0,
    };

    /// <summary>Whether nearly all of a column can be read as the part. The rest are slips, to be reported.</summary>
    public static bool Suits(InputTable table, int column, TimePart part)
    {
        int[] sample = [.. InputTable.Sample(0, table.RowCount), .. Enumerable.Range(0, Math.Min(table.RowCount, 60))];
        return sample.Count(row => Amount(table[row, column], part) >= 0) >= 0.9 * sample.Length;
    }

    /// <summary>The coarsest of some parts that a column can be read as, or none.</summary>
    public static TimePart Likeliest(TimePart[] parts, RowTimes times, InputTable table, int column)
    {
        // Plain numbers up to 4 are quarters only if the year then turns.
        bool months = Array.TrueForAll(times.Values, time => time == times.Values[0])
            && Parse(table[0, column], TimePart.Month) > 0;
        return Array.Find(parts, part => !(part == TimePart.Quarter && months) && Suits(table, column, part));
    }

    /// <summary>False for a date such as 30 February, which only fills a table. A faulty part passes.</summary>
    public static bool MayExist(ReadOnlySpan<byte> yearCell, int month, int day) =>
        !int.TryParse(yearCell, out int year) || month < 1 || day < 1
        || !double.IsNaN(Instants.OfDate(year, month, day));

    /// <summary>The number that a part reaches in each full cycle.</summary>
    public static int LastOfCycle(TimePart part) => part switch
    {
        TimePart.Quarter => 4,
        TimePart.Month => 12,
        TimePart.Week => 52,
        TimePart.DayOfYear => 360,
        TimePart.Day => 28,
        TimePart.Hour => 23,
        _ => 59,
    };

    /// <summary>The parts that can narrow a time whose finest part so far is <paramref name="last"/>.</summary>
    public static TimePart[] After(TimePart last) => last switch
    {
        TimePart.Year => [TimePart.Quarter, TimePart.Month, TimePart.Week, TimePart.DayOfYear],
        TimePart.Month => [TimePart.Day],
        TimePart.Day or TimePart.DayOfYear => [TimePart.Time, TimePart.Hour],
        TimePart.Hour => [TimePart.Minute],
        TimePart.Minute => [TimePart.Second],
        _ => [],
    };

    /// <summary>The finest part of times that were read from one column.</summary>
    public static TimePart Finest(RowTimes times) => times.Precision switch
    {
        TimeUnit.Year => TimePart.Year,
        TimeUnit.Month => TimePart.Month,
        TimeUnit.Day => TimePart.Day,
        TimeUnit.Millisecond when Array.TrueForAll(times.Values, time => time % Instants.Day == 0) => TimePart.Day,
        _ => TimePart.None,
    };

    /// <summary>Narrows the times, in place, by one more column.</summary>
    public static RowTimes Narrow(RowTimes times, InputTable table, int column, TimePart part, ReadContext context)
    {
        DateFormat weeks = part != TimePart.Week ? DateFormat.IsoWeek : NumberedWeeks.Choose(
            times.Values.Select((year, row) => (Instants.Date(year).Year, Parse(table[row, column], part))),
            table.Names[column],
            context);
        for (int row = 0; row < table.RowCount; row++)
        {
            double amount = Amount(table[row, column], part);
            times.Values[row] = amount < 0 ? double.NaN : Narrow(times.Values[row], part, (int)amount, weeks);
            if (double.IsNaN(times.Values[row]))
            {
                string name = part == TimePart.DayOfYear ? "day" : part.ToString().ToLowerInvariant();
                throw table.Error(
                    row, column, $"is not a valid {name} there. Correct it, or set `time: none` to count the rows.");
            }
        }

        TimeUnit precision = part switch
        {
            TimePart.Quarter => TimeUnit.Quarter,
            TimePart.Month => TimeUnit.Month,
            <= TimePart.Day => TimeUnit.Day,
            _ => TimeUnit.Millisecond,
        };
        return times with { Precision = precision, Columns = [.. times.Columns, column] };
    }

    private static double Amount(ReadOnlySpan<byte> cell, TimePart part) =>
        part == TimePart.Time ? DateText.ParseClock(cell) : Parse(cell, part);

    private static double Narrow(double instant, TimePart part, int amount, DateFormat weeks)
    {
        (int year, int month, _) = Instants.Date(instant);
        return part switch
        {
            TimePart.Quarter => Instants.OfDate(year, (3 * amount) - 2, 1),
            TimePart.Month => Instants.OfDate(year, amount, 1),
            TimePart.Week => NumberedWeeks.Start(year, amount, weeks),
            TimePart.DayOfYear when amount == 366 && !DateTime.IsLeapYear(year) => double.NaN,
            TimePart.DayOfYear => instant + ((amount - 1) * Instants.Day),
            TimePart.Day => Instants.OfDate(year, month, amount),
            TimePart.Hour => instant + (amount * Instants.Hour),
            TimePart.Minute => instant + (amount * Instants.Minute),
            TimePart.Second => instant + (amount * Instants.Second),
            _ => instant + amount,
        };
    }
}
