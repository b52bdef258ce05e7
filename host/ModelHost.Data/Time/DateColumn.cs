namespace ModelHost.Data;

/// <summary>Reads a column of written dates, settling what one cell leaves open by looking at them all.</summary>
internal sealed class DateColumn(InputTable table, int column, ReadContext context)
{
    // Two-digit years are put in the last century that keeps the whole series before this year.
    private const int LatestShortYear = 2045;

    public RowTimes Read(DateFormat? format)
    {
        Attempt attempt = format is { } given ? Try(given) : Guess();
        if (attempt.FailedRow >= 0)
        {
            string fault = DateText.HasEraYear(table.Text(attempt.FailedRow, column))
                ? DateText.EraYear
                : "is not a time like the others. Correct it, or set `date-format` or `time`.";
            throw table.Error(attempt.FailedRow, column, fault);
        }

        if (attempt.ShortYears.Contains(true))
        {
            attempt = Try(attempt.Format, FirstYear(attempt.ShortYears));
        }

        bool zoned = attempt.Precision == TimeUnit.Millisecond
            && DateText.Parse(table[table.RowCount / 2, column], attempt.Format).Zone is not null;
        if (zoned || attempt.ZonesDiffer)
        {
            double Offset(int row) => DateText.Parse(table[row, column], attempt.Format).Zone ?? 0;
            ZoneOffsets.Apply(attempt.Values, Offset, attempt.ZonesDiffer, context);
        }

        return new RowTimes(attempt.Values, attempt.Precision, [column]) { HasZone = zoned || attempt.ZonesDiffer };
    }

    private (int Year, int Week) YearAndWeek(int row)
    {
        var fields = new DateFields(table[row, column]);
        fields.Scan();
        return fields.First.Digits == 4
            ? (fields.First.Value, fields.Second.Value)
            : (fields.Second.Value, fields.First.Value);
    }

    private Attempt Guess()
    {
        if (ColumnProbe.HoldsWrittenWeeks(table, column))
        {
            IEnumerable<(int, int)> weeks = Enumerable.Range(0, table.RowCount).Select(YearAndWeek);
            return Try(NumberedWeeks.Choose(weeks, table.Names[column], context));
        }

        // 2001-02, 2002-03 and so on could be months, but thirteen apart.
        if (ColumnProbe.Varies(table, column) && Array.TrueForAll(InputTable.Sample(0, table.RowCount), row =>
            DateText.Parse(table[row, column], DateFormat.FiscalYear) is { Precision: TimeUnit.Year, IsValid: true }))
        {
            context.Remarks.Guess("a split year is labelled by its start", DateFormat.FiscalYear.Setting());
            return Try(DateFormat.FiscalYear);
        }

        DateFormat[] formats = Candidates(table[0, column]);
        if (formats.Length == 1)
        {
            return Try(formats[0]);
        }

        List<Attempt> attempts = [.. formats.Select(format => Try(format))];
        List<Attempt> valid = attempts.FindAll(attempt => attempt.FailedRow < 0);
        if (valid.Count == 0)
        {
            return attempts.MaxBy(attempt => attempt.FailedRow)!;
        }

        valid.RemoveAll(other => other != valid[0] && other.Values.SequenceEqual(valid[0].Values));
        Attempt chosen = valid.Count == 1 || formats[0] == DateFormat.YearAndQuarter ? valid[0] : MostRegular(valid);
        context.Remarks.Guess(Example(chosen), chosen.Format.Setting());
        return chosen;
    }

    private static DateFormat[] Candidates(ReadOnlySpan<byte> first)
    {
        if (first is [_, _, _, _, (byte)':', _])
        {
            return [DateFormat.YearAndQuarter, DateFormat.YearFirst];
        }

        var fields = new DateFields(first);
        fields.Scan();
        return fields switch
        {
            { Count: < 3 } or { NamedMonth: > 0 } => [DateFormat.DayFirst],
            { First.Digits: 4 } when first[4] == '-' || char.IsAsciiDigit((char)first[4]) => [DateFormat.DayFirst],
            { Third.Digits: 2 } when first.Contains((byte)'-') =>
                [DateFormat.DayFirst, DateFormat.MonthFirst, DateFormat.YearFirst],
            _ => [DateFormat.DayFirst, DateFormat.MonthFirst],
        };
    }

    // 01/02/1990, 01/03/1990... over several years are months, or else twelve days in each January.
    private Attempt MostRegular(List<Attempt> valid)
    {
        List<Attempt> regular = valid.FindAll(attempt => IsRegular(attempt.Values, Instants.Day));

        // Hours that run through a few days would, in the other order, break off for a month at each midnight.
        regular = regular.Count > 1 ? regular.FindAll(attempt => IsRegular(attempt.Values, unit: 1)) : regular;
        if (regular.Count != 1)
        {
            int row = Enumerable.Range(0, table.RowCount).First(i => valid[0].Values[i] != valid[1].Values[i]);
            throw table.Error(
                row,
                column,
                $"may be {Iso(valid[0], row)} or {Iso(valid[1], row)}, and no other row tells which. "
                + $"Set `{valid[0].Format.Setting()}` or `{valid[1].Format.Setting()}`.");
        }

        context.Remarks.Warn(
            $"{Example(regular[0])}, since only that order spaces the rows evenly. If it is wrong, set `date-format`.");
        return regular[0];
    }

    private static bool IsRegular(double[] instants, double unit)
    {
        double[] times = [.. instants.Select(instant => Math.Floor(instant / unit)).Distinct().Order()];
        double[] gaps = [.. times.Skip(1).Zip(times, (later, earlier) => later - earlier).Order()];
        return gaps.Length == 0 || gaps[^1] <= 5 * gaps[gaps.Length / 2];
    }

    private string Example(Attempt attempt)
    {
        int row = Math.Min(1, table.RowCount - 1);
        return $"{Phrase.Quote(table.Text(row, column))} was read as {Iso(attempt, row)}";
    }

    private static string Iso(Attempt attempt, int row) => Phrase.Of($"{Instants.Date(attempt.Values[row]):O}");

    // The series starts after the longest run of years that it does not use.
    private int FirstYear(bool[] used)
    {
        int start = 0;
        int longest = 0;
        int run = 0;
        for (int year = 0; year < 200; year++)
        {
            if (used[year % 100] && run > longest)
            {
                (start, longest) = (year % 100, run);
            }

            run = used[year % 100] ? 0 : run + 1;
        }

        int span = 99 - longest;
        int first = LatestShortYear - span - ((LatestShortYear - span - start) % 100);
        context.Remarks.Warn(Phrase.Of($"years have two digits, and were read as {first} to {first + span}."));
        return first;
    }

    private Attempt Try(DateFormat format, int firstYear = 2000)
    {
        WrittenTime first = DateText.Parse(table[0, column], format, firstYear);
        var attempt = new Attempt(format, new double[table.RowCount]) { Precision = first.Precision };
        for (int row = 0; row < table.RowCount && attempt.FailedRow < 0; row++)
        {
            // A timestamp at midnight is often written as a plain date.
            WrittenTime time = DateText.Parse(table[row, column], format, firstYear);
            bool alike = time.Precision == first.Precision
                || (time.Precision >= TimeUnit.Day && first.Precision >= TimeUnit.Day);
            attempt.FailedRow = time.IsValid && alike ? -1 : row;
            attempt.Values[row] = time.Instant;
            attempt.Precision = time.Precision > attempt.Precision ? time.Precision : attempt.Precision;
            attempt.ZonesDiffer |= (time.Zone ?? 0) != (first.Zone ?? 0);
            if (time.ShortYear >= 0)
            {
                attempt.ShortYears[time.ShortYear] = true;
            }

            context.Cancellation.ThrowIfCancellationRequested();
        }

        return attempt;
    }

    /// <summary>The column as read in one format, up to the first row that does not suit it.</summary>
    private sealed class Attempt(DateFormat format, double[] values)
    {
        public DateFormat Format => format;

        public double[] Values => values;

        public bool[] ShortYears { get; } = new bool[100];

        public TimeUnit Precision { get; set; }

        public bool ZonesDiffer { get; set; }

        public int FailedRow { get; set; } = -1;
    }
}
