namespace ModelHost.Data;

/// <summary>Reads times that are written as numbers: years, 19900131, serial dates, or a plain count.</summary>
internal static class NumericTimes
{
    private static readonly double ExcelEpoch = Instants.OfDate(1899, 12, 30);
    private static readonly double UnixEpoch = Instants.OfDate(1970, 1, 1);

    /// <summary>Reads a column. What its name says of its times may be given as <paramref name="part"/>.</summary>
    public static RowTimes Read(
        InputTable table, int column, DateFormat? given, ReadContext context, TimePart? part = null)
    {
        TimePart name = part ?? TimeNames.PartOf(table.Names[column]);
        double[] numbers = Parse(table, column, out double least, out double most);

        // Beside a column of weeks, the format speaks of those.
        given = given is { } weeks && weeks.IsWeek() && most <= Instants.LastYear ? DateFormat.Year : given;
        DateFormat format = given ?? Guess(numbers, least, most, table, column, name);
        if (given is null && format.IsWeek())
        {
            format = NumberedWeeks.Choose(
                numbers.Select(number => ((int)(number / 100), (int)(number % 100))), table.Names[column], context);
        }

        double unixUnit = Math.Max(most, -least) < 1e11 ? Instants.Second : 1;
        RowTimes times = format switch
        {
            DateFormat.Number => new RowTimes(numbers, TimeUnit.Number, [column]),
            DateFormat.Year or DateFormat.FiscalYear => DecimalYears.Read(numbers, column),
            DateFormat.Excel => Convert(numbers, OfSerial, TimeUnit.Millisecond, column),
            DateFormat.Unix =>
                Convert(numbers, n => OfUnix(n * unixUnit), TimeUnit.Millisecond, column) with { HasZone = true },
            _ => Convert(numbers, n => DigitDates.Parse(n, format), PrecisionOfDigits(format, most), column),
        };
        if (times.Values.IndexOf(double.NaN) is >= 0 and int row)
        {
            throw table.Error(row, column, $"is not a time in `{format.Setting()}`. Correct it, or set the format.");
        }

        if (given is null && format is not (DateFormat.Number or DateFormat.Year) && !format.IsWeek())
        {
            string what = Phrase.Of($"{Phrase.Quote(table.Text(0, column))} is {Instants.Date(times.Values[0]):O}");
            context.Remarks.Guess(what, format.Setting());
        }

        return times;
    }

    public static bool IsYear(double number) => number is >= 1000 and < 2300;

    private static DateFormat Guess(
        double[] numbers, double least, double most, InputTable table, int column, TimePart name)
    {
        bool weeks = Array.TrueForAll(numbers, DigitDates.IsWeek);
        if (weeks && name == TimePart.Week)
        {
            return DateFormat.IsoWeek;
        }

        // One slip among such numbers should be reported, not turn them all into a plain count.
        if (least >= 100_001 && InputTable.Sample(0, numbers.Length) is var sample
            && sample.Count(row => DigitDates.IsDate(numbers[row])) >= 0.9 * sample.Length)
        {
            return DateFormat.YearFirst;
        }

        // A count in plain steps would not jump at the turn of the year.
        if (weeks && most - least > 53)
        {
            return DateFormat.IsoWeek;
        }

        if (most - least > 4 && Array.TrueForAll(numbers, DigitDates.IsQuarter))
        {
            return DateFormat.YearAndQuarter;
        }

        if (IsYear(least) && IsYear(most) && most - least > 12 && numbers.Length > 12
            && Array.TrueForAll(numbers, number => number % 100 is >= 1 and <= 12))
        {
            throw table.Error(
                0,
                column,
                "may be a year of two digits and a month. Write it like 199001, or set `time: none` to count the rows. "
                + "If it is a year, set `date-format: year`.");
        }

        if ((IsYear(least) && IsYear(most) && name != TimePart.Count)
            || (name == TimePart.Year && least >= 1 && most <= Instants.LastYear))
        {
            return DateFormat.Year;
        }

        bool dated = name is TimePart.Date or TimePart.Month or TimePart.Quarter;
        bool timed = dated || name is TimePart.Time or TimePart.Day or TimePart.Week || !table.IsNamed(column);
        return (least, most) switch
        {
            ( >= 20_000, < 60_000) when timed => DateFormat.Excel,
            ( >= 367, < 80_000) when dated => DateFormat.Excel,
            ( >= 1e8, < 5e9) or ( >= 1e11, < 5e12) when timed => DateFormat.Unix,
            ( > -5e12, < 5e12) when dated && Math.Max(most, -least) >= 1e11 => DateFormat.Unix,
            _ => DateFormat.Number,
        };
    }

    private static TimeUnit PrecisionOfDigits(DateFormat format, double most) =>
        format == DateFormat.YearAndQuarter ? TimeUnit.Quarter
        : format.IsWeek() ? TimeUnit.Day
        : most < 1e6 ? TimeUnit.Month
        : TimeUnit.Millisecond;

    private static double[] Parse(InputTable table, int column, out double least, out double most)
    {
        double[] numbers = GC.AllocateUninitializedArray<double>(table.RowCount);
        DecimalMark mark = ColumnProbe.MarkOf(table, column);
        (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int row = 0; row < numbers.Length; row++)
        {
            ReadOnlySpan<byte> cell = table[row, column];
            bool isNumber = NumberText.TryParse(cell, mark, out double number)
                || NumberText.TryParse(ValueFlags.Strip(cell), mark, out number);
            if (!isNumber || Math.Abs(number) > 9e18)
            {
                throw table.Error(row, column, "is not a time like the others. Correct it, or set `time`.");
            }

            numbers[row] = number;
            least = number < least ? number : least;
            most = number > most ? number : most;
        }

        return numbers;
    }

    private static RowTimes Convert(double[] numbers, Converter<double, double> toTime, TimeUnit unit, int column) =>
        new(Array.ConvertAll(numbers, toTime), unit, [column]);

    // A serial's fraction is seldom written to better than a second.
    private static double OfSerial(double days) =>
        InCalendar(ExcelEpoch + (Math.Round(days * Instants.Day / Instants.Second) * Instants.Second));

    private static double OfUnix(double milliseconds) => InCalendar(UnixEpoch + Math.Round(milliseconds));

    private static double InCalendar(double instant) =>
        instant >= 0 && instant < Instants.OfDate(Instants.LastYear, 12, 31) ? instant : double.NaN;
}
