using System.Runtime.CompilerServices;

namespace ModelHost.Data;

/// <summary>Reads times that are written as numbers: years, 19900131, serial dates, or a plain count.</summary>
internal static class NumericTimes
{
    private static readonly double ExcelEpoch = Instants.OfDate(1899, 12, 30);
    private static readonly double UnixEpoch = Instants.OfDate(1970, 1, 1);

    public static RowTimes Read(InputTable table, int column, DateFormat? given, ReadContext context)
    {
        double[] numbers = Parse(table, column, out double least, out double most);
        DateFormat format = given ?? Guess(numbers, least, most, table, column);
        RowTimes times = format switch
        {
            DateFormat.Number => new RowTimes(numbers, TimeUnit.Number, [column]),
            DateFormat.Year => DecimalYears.Read(numbers, column),
            DateFormat.Excel => Convert(numbers, OfSerial, TimeUnit.Millisecond, column),
            DateFormat.Unix => Convert(numbers, OfUnix, TimeUnit.Millisecond, column),
            _ => Convert(numbers, n => OfDigits(n, format), most < 1e6 ? TimeUnit.Month : TimeUnit.Millisecond, column),
        };
        if (times.Values.IndexOf(double.NaN) is >= 0 and int row)
        {
            throw table.Error(row, column, $"is not a time in `{format.Setting()}`. Correct it, or set the format.");
        }

        if (given is null && format is not (DateFormat.Number or DateFormat.Year))
        {
            string what = Phrase.Of($"{Phrase.Quote(table.Text(0, column))} is {Instants.Date(times.Values[0]):O}");
            context.Remarks.Guess(what, format.Setting());
        }

        return times;
    }

    public static bool IsYear(double number) => number is >= 1000 and < 2300;

    private static DateFormat Guess(double[] numbers, double least, double most, InputTable table, int column)
    {
        TimePart name = TimeNames.PartOf(table.Names[column]);

        // One slip among such numbers should be reported, not turn them all into a plain count.
        if (least >= 100_001 && InputTable.Sample(0, numbers.Length) is var sample
            && sample.Count(row => IsDigitDate(numbers[row])) >= 0.9 * sample.Length)
        {
            return DateFormat.YearFirst;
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
            _ => DateFormat.Number,
        };
    }

    private static bool IsDigitDate(double number) =>
        OfDigits(number, DateFormat.YearFirst) is >= 0 and double instant && IsYear(Instants.Date(instant).Year);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Parse(InputTable table, int column, out double least, out double most)
    {
        double[] numbers = GC.AllocateUninitializedArray<double>(table.RowCount);
        DecimalMark mark = ColumnProbe.MarkOf(table, column);
        (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int row = 0; row < numbers.Length; row++)
        {
            if (!NumberText.TryParse(table[row, column], mark, out double number) || Math.Abs(number) > 9e18)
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

    private static double OfUnix(double count) =>
        InCalendar(UnixEpoch + Math.Round(Math.Abs(count) < 1e11 ? count * Instants.Second : count));

    private static double InCalendar(double instant) =>
        instant >= 0 && instant < Instants.OfDate(Instants.LastYear, 12, 31) ? instant : double.NaN;

    // yyyymm or yyyymmdd, then perhaps hh, mm and ss. The other orders have only whole dates.
    private static double OfDigits(double number, DateFormat format)
    {
        if (!double.IsInteger(number) || number is < 100_001 or >= 1e14)
        {
            return double.NaN;
        }

        long digits = (long)number;
        int Pair(long unit) => (int)(digits / unit % 100);
        if (format != DateFormat.YearFirst)
        {
            return format == DateFormat.DayFirst
                ? Instants.OfDate((int)(digits % 10_000), Pair(10_000), Pair(1_000_000))
                : Instants.OfDate((int)(digits % 10_000), Pair(1_000_000), Pair(10_000));
        }

        digits = digits < 1_000_000 ? (100 * digits) + 1 : digits;
        while (digits < 1e12)
        {
            digits *= 100;
        }

        double date = Instants.OfDate((int)(digits / 10_000_000_000), Pair(100_000_000), Pair(1_000_000));
        return Pair(10_000) <= 24 && Pair(100) < 60 && Pair(1) < 60
            ? date + (Pair(10_000) * Instants.Hour) + (Pair(100) * Instants.Minute) + (Pair(1) * Instants.Second)
            : double.NaN;
    }
}
