namespace ModelHost.Data;

/// <summary>Finds the column or columns of a table that give the time, and reads them.</summary>
internal sealed class TimeFinder
{
    private readonly InputTable table;
    private readonly ReadContext context;
    private readonly DateFormat? format;
    private readonly List<int> columns = [];
    private readonly TimePart[] names;

    private TimeFinder(InputTable table, ReadContext context)
    {
        this.table = table;
        this.context = context;
        format = DateFormats.Parse(context.Options.DateFormat);
        names = new TimePart[table.ColumnCount];
        for (int column = 0; column < table.ColumnCount; column++)
        {
            names[column] = TimeNames.PartOf(table.Names[column]);
            if (!table.SeriesColumns.Contains(column) && table.Kinds[column] != CellKind.Missing)
            {
                columns.Add(column);
            }
        }
    }

    public static RowTimes Find(InputTable table, ReadContext context) => context.Options.Time switch
    {
        [] => new TimeFinder(table, context).Guess(),
        ["none"] when table.Find("none") < 0 => RowTimes.None,
        var given => Read(table, [.. given.Select(name => table.Require(name, nameof(DataOptions.Time)))], context),
    };

    /// <summary>Reads the time from columns that are known to hold it, the coarsest first.</summary>
    public static RowTimes Read(InputTable table, int[] columns, ReadContext context) =>
        new TimeFinder(table, context).ReadGiven(columns);

    private RowTimes ReadGiven(int[] chosen)
    {
        if (Array.TrueForAll(chosen, column => names[column] != TimePart.None))
        {
            chosen = [.. chosen.OrderBy(column => names[column])];
        }

        if (chosen is [int month, int day] && ReadYearless(month, day) is { } yearless)
        {
            return yearless;
        }

        RowTimes times = Read(chosen[0]);
        TimePart last = TimeParts.Finest(times);
        foreach (int column in chosen[1..])
        {
            TimePart[] parts = TimeParts.After(last);
            last = Array.Find(parts, part => part == names[column] && TimeParts.Suits(table, column, part));
            last = last != TimePart.None ? last : TimeParts.Likeliest(parts, times, table, column);
            if (last == TimePart.None)
            {
                throw new DataOptionException(
                    nameof(DataOptions.Time),
                    $"column {Phrase.Quote(table.Names[column])} does not narrow the time before it. "
                    + "List parts such as [year, month, day] or [date, hour].");
            }

            times = TimeParts.Narrow(times, table, column, last, context);
        }

        return WithRestatement(times);
    }

    private RowTimes Guess()
    {
        RowTimes? times = MainColumn() is >= 0 and int main
            ? WithFinerParts(Read(main))
            : ReadYearless(Named(TimePart.Month), Named(TimePart.Day));
        times ??= CountingColumn.Find(table, columns) is >= 0 and int count ? WithFinerParts(Read(count)) : null;
        if (times is null)
        {
            return RowTimes.None;
        }

        string[] used = Array.ConvertAll(times.Columns, column => table.Names[column]);
        context.Remarks.Guess($"the time is in {Phrase.List(used)}", Phrase.Setting("time", used));
        return times;
    }

    // A column that surely holds the time: written dates, or numbers under a name such as 'year'.
    private int MainColumn()
    {
        List<int> dates = columns.FindAll(column => table.Kinds[column] == CellKind.Time && !IsClock(column));

        // A date that is the same in every row tells when the file was made.
        List<int> ranked =
        [
            .. dates.FindAll(column => names[column] != TimePart.None && Varies(column)),
            .. dates.FindAll(Varies),
            .. columns.FindAll(column => names[column] == TimePart.Date && HoldsNumbers(column)),
            .. columns.FindAll(column => names[column] == TimePart.Year && HoldsNumbers(column) && IsYearLike(column)),
            .. columns.FindAll(column => table.Kinds[column] == CellKind.Text && HoldsWeeks(column)),
            .. columns.FindAll(IsPeriodInDigits),
            .. dates,
        ];
        return ranked.Count > 0 ? ranked[0] : -1;
    }

    private RowTimes WithFinerParts(RowTimes times)
    {
        TimePart last = TimeParts.Finest(times);
        while (NextPart(times, last) is (int column, TimePart part))
        {
            times = TimeParts.Narrow(times, table, column, part, context);
            last = part;
        }

        return WithRestatement(times);
    }

    // Agencies often follow the year and month with a decimal year, which is no variable to model.
    private RowTimes WithRestatement(RowTimes times)
    {
        int next = times.Columns[^1] + 1;
        bool restates = times.Columns.Length > 1 && next < table.ColumnCount - 1
            && Array.TrueForAll(InputTable.Sample(0, table.RowCount), row =>
                NumberText.TryParse(table[row, next], out double year)
                && Math.Abs(year - (Instants.Month(times.Values[row]) / 12.0)) < 0.25);
        return restates ? times with { Restated = next } : times;
    }

    private (int Column, TimePart Part)? NextPart(RowTimes times, TimePart last)
    {
        TimePart[] parts = TimeParts.After(last);
        bool needed = parts.Length > 0 && ColumnProbe.Repeats(table, times.Columns[^1]);
        if (!needed && last is not (TimePart.Month or TimePart.Hour or TimePart.Minute))
        {
            return null;
        }

        // Months are finer than quarters, when a table has both.
        foreach (TimePart part in parts.OrderBy(part => part == TimePart.Quarter))
        {
            foreach (int column in columns.Except(times.Columns))
            {
                if (Offers(column, part) && (needed || !Varies(column)))
                {
                    return (column, part);
                }
            }
        }

        // Words such as Jan, DJF, M01 or Q1 need no heading to say what they are.
        foreach (int column in columns.Where(column => needed && TimeParts.IsNamedPeriod(table[0, column])))
        {
            TimePart named = Array.Find(parts, part => part <= TimePart.Month && TimeParts.Suits(table, column, part));
            if (named != TimePart.None)
            {
                return (column, named);
            }
        }

        return needed ? UnnamedPart(times, parts) : null;
    }

    // The next column, if it goes round as a month or an hour does.
    private (int Column, TimePart Part)? UnnamedPart(RowTimes times, TimePart[] parts)
    {
        int next = times.Columns[^1] + 1;
        bool cycles = columns.Contains(next) && next != columns[^1]
            && (table.Kinds[next] == CellKind.Text || ColumnProbe.Advances(table, next));
        TimePart found = cycles ? TimeParts.Likeliest(parts, times, table, next) : TimePart.None;
        if (found != TimePart.None && names[next] == TimePart.None && Varies(times.Columns[^1])
            && ColumnProbe.LastOfRun(table, next) < TimeParts.LastOfCycle(found))
        {
            // Stores 1 to 10 under each date are not its first hours.
            return null;
        }

        if (found != TimePart.None && table.IsNamed(next) && names[next] == TimePart.None)
        {
            context.Remarks.Warn(
                $"column {Phrase.Quote(table.Names[next])} was read as the {found.ToString().ToLowerInvariant()}. "
                + $"If it names series, set `{Phrase.Setting("series", [table.Names[next]])}`.");
        }

        return found == TimePart.None ? null : (next, found);
    }

    private bool Offers(int column, TimePart part)
    {
        bool named = part switch
        {
            TimePart.Time => table.Kinds[column] == CellKind.Time,
            TimePart.DayOfYear => names[column] is TimePart.DayOfYear or TimePart.Day,
            TimePart.Hour => names[column] is TimePart.Hour or TimePart.Time,
            TimePart.Minute => names[column] == TimePart.Minute || table.Names[column] == "mm",
            _ => names[column] == part,
        };
        return named && TimeParts.Suits(table, column, part);
    }

    private RowTimes? ReadYearless(int month, int day)
    {
        if (month < 0 || day < 0 || !Offers(month, TimePart.Month) || !Offers(day, TimePart.Day))
        {
            return null;
        }

        bool leap = Enumerable.Range(0, table.RowCount).Any(row =>
            TimeParts.Parse(table[row, month], TimePart.Month) == 2 && table[row, day].SequenceEqual("29"u8));
        int year = leap ? 2000 : 2001;
        double[] starts = [.. Enumerable.Repeat(Instants.OfDate(year, 1, 1), table.RowCount)];
        var times = new RowTimes(starts, TimeUnit.Year, []) { AssumedYear = year };
        times = TimeParts.Narrow(times, table, month, TimePart.Month, context);
        times = TimeParts.Narrow(times, table, day, TimePart.Day, context);

        // Dates that go back have passed into another year, and which one is not known.
        bool ordered = table.SeriesColumns.Length > 0
            || starts.Skip(1).Zip(starts).All(pair => pair.First > pair.Second);
        return ordered ? times : null;
    }

    private RowTimes Read(int column) => table.Kinds[column] == CellKind.Number
        ? NumericTimes.Read(table, column, format, context)
        : new DateColumn(table, column, context).Read(format);

    private int Named(TimePart part) => Array.IndexOf(names, part);

    private bool IsClock(int column) => DateText.ParseClock(table[table.RowCount / 2, column]) >= 0;

    private bool HoldsNumbers(int column) => table.Kinds[column] == CellKind.Number;

    private bool HoldsWeeks(int column) => ColumnProbe.HoldsWrittenWeeks(table, column);

    // The OECD's TIME_PERIOD holds years in no order.
    private bool IsPeriodInDigits(int column) => names[column] == TimePart.Time && HoldsNumbers(column)
        && ColumnProbe.LooksLikeDates(table, column);

    // 'years' may as well be an age or a duration.
    private bool IsYearLike(int column) =>
        ColumnProbe.HoldsYears(table, column) || ColumnProbe.Advances(table, column)
        || ColumnProbe.IsMonotone(table, column);

    private bool Varies(int column) => ColumnProbe.Varies(table, column);
}
