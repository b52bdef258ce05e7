using System.Text.RegularExpressions;

namespace ModelHost.Data;

/// <summary>A time read from text.</summary>
/// <param name="Instant">Its start, on the writer's own clock. NaN if the text is not a time.</param>
/// <param name="Precision">The finest unit that was written.</param>
/// <param name="ShortYear">The year if it was written with two digits, or -1.</param>
/// <param name="Zone">How many milliseconds the writer's clock is ahead of UTC, if that was written.</param>
internal readonly record struct WrittenTime(
    double Instant, TimeUnit Precision, int ShortYear = -1, double? Zone = null)
{
    public static WrittenTime Invalid => new(double.NaN, TimeUnit.Number);

    public bool IsValid => !double.IsNaN(Instant);
}

/// <summary>Reads years, quarters, months, weeks, dates and timestamps in their common spellings.</summary>
internal static partial class DateText
{
    /// <summary>Why a date for which <see cref="HasEraYear"/> holds is refused.</summary>
    public const string EraYear =
        "counts its year from the start of an era, which is not read. Write it with the full year, like 1990-01-31.";

    /// <summary>Whether a cell is a time of day, or a date in any order.</summary>
    public static bool IsTime(ReadOnlySpan<byte> text) =>
        Parse(text, DateFormat.DayFirst).IsValid
        || Parse(text, DateFormat.MonthFirst).IsValid
        || Parse(text, DateFormat.YearFirst).IsValid
        || ParseClock(text) >= 0
        || Parse(text, DateFormat.FiscalYear).IsValid
        || (text.ContainsAny((byte)'W', (byte)'w') && Parse(text, DateFormat.EpiWeek).IsValid);

    /// <summary>Whether a cell looks like a year, a period or a date: 1990, 199001, 1990-01, but not 12.5.</summary>
    public static bool IsDate(ReadOnlySpan<byte> text) => NumberText.TryParse(text, out double number)
        ? (text.Length == 4 && number is >= 1500 and <= 2200) || (text.Length is 6 or 8 && DigitDates.IsDate(number))
        : IsTime(text) && ParseClock(text) < 0;

    /// <summary>Whether a date is in the years of Japan or Taiwan: H31.4.26, 令和2年1月, 113/01/02.</summary>
    public static bool HasEraYear(string text) => EraDate().IsMatch(text);

    /// <summary>A time of day with no date, in milliseconds, or -1.</summary>
    public static double ParseClock(ReadOnlySpan<byte> text)
    {
        var fields = new DateFields(text);
        return fields.Scan() && fields is { Count: 0, NamedMonth: 0, Letter: '\0' } ? fields.Clock : -1;
    }

    /// <summary>Reads a time. The format matters only where the text leaves the order open.</summary>
    /// <param name="text">The text.</param>
    /// <param name="format">The order of day, month and year.</param>
    /// <param name="firstYear">The start of the century in which two-digit years fall.</param>
    public static WrittenTime Parse(ReadOnlySpan<byte> text, DateFormat format, int firstYear = 2000)
    {
        if (IsoDates.Parse(text) is { IsValid: true } iso)
        {
            return iso;
        }

        var fields = new DateFields(text);
        if (!fields.Scan() || fields.Count == 0)
        {
            return WrittenTime.Invalid;
        }

        bool isDate = fields.Letter == 0 && fields.Count == (fields.NamedMonth > 0 ? 2 : 3);
        if (!isDate)
        {
            return fields.Clock < 0 ? ParsePeriod(fields, format, firstYear) : WrittenTime.Invalid;
        }

        bool yearFirst = fields.First.Digits == 4 || format == DateFormat.YearFirst;
        var named = new DateField(fields.NamedMonth, 2);
        (DateField year, DateField month, DateField day) = (fields.NamedMonth > 0, yearFirst) switch
        {
            (true, true) => (fields.First, named, fields.Second),
            (true, false) => (fields.Second, named, fields.First),
            (false, true) => (fields.First, fields.Second, fields.Third),
            _ when format == DateFormat.MonthFirst => (fields.Third, fields.First, fields.Second),
            _ => (fields.Third, fields.Second, fields.First),
        };
        return new WrittenTime(
            Instants.OfDate(FullYear(year, firstYear), month.Value, day.Value) + Math.Max(fields.Clock, 0),
            fields.Clock < 0 ? TimeUnit.Day : TimeUnit.Millisecond,
            year.Digits == 2 ? year.Value : -1,
            fields.HasZone ? fields.Zone : null);
    }

    // A year alone, or with a half-year, quarter, month or week on either side of it.
    private static WrittenTime ParsePeriod(DateFields fields, DateFormat format, int firstYear)
    {
        bool yearLast = fields.Count == 2 && (fields.Second.Digits == 4 || fields.First.Digits == 1);
        (DateField written, DateField part) = yearLast ? (fields.Second, fields.First) : (fields.First, fields.Second);
        int year = FullYear(written, firstYear);
        char letter = fields.Letter != 0 || fields.Count < 2 ? fields.Letter
            : format == DateFormat.YearAndQuarter ? 'Q'
            : format.IsWeek() ? 'W'
            : '\0';
        if (format == DateFormat.FiscalYear && fields is { Count: 2, Letter: '\0', NamedMonth: 0, First.Digits: 4 })
        {
            int next = fields.First.Value + 1;
            return fields.Second.Digits > 1 && fields.Second.Value == (fields.Second.Digits == 2 ? next % 100 : next)
                ? new WrittenTime(Instants.OfDate(next - 1, 1, 1), TimeUnit.Year)
                : WrittenTime.Invalid;
        }

        (double instant, TimeUnit precision) = (fields.Count, fields.NamedMonth, letter) switch
        {
            (1, > 0, '\0') => (Instants.OfDate(year, fields.NamedMonth, 1), TimeUnit.Month),
            (2, 0, 'Q') => (Instants.OfDate(year, (3 * part.Value) - 2, 1), TimeUnit.Quarter),
            _ when written.Digits != 4 => (double.NaN, TimeUnit.Number),
            (1, 0, '\0') => (Instants.OfDate(year, 1, 1), TimeUnit.Year),
            (2, 0, 'H') => (Instants.OfDate(year, (6 * part.Value) - 5, 1), TimeUnit.Month),
            (2, 0, 'M' or '\0') => (Instants.OfDate(year, part.Value, 1), TimeUnit.Month),
            (2, 0, 'W') => (NumberedWeeks.Start(year, part.Value, format), TimeUnit.Day),
            _ => (double.NaN, TimeUnit.Number),
        };
        return new WrittenTime(instant, precision, written.Digits == 2 ? written.Value : -1);
    }

    [GeneratedRegex(@"^(([MTSHR]\d\d?|1\d\d)([./])\d\d?\3\d\d?$|(明治|大正|昭和|平成|令和|民國|民国) ?[\d元])")]
    private static partial Regex EraDate();

    private static int FullYear(DateField year, int firstYear) => year.Digits switch
    {
        4 => year.Value,
        2 => firstYear + ((year.Value + 100 - (firstYear % 100)) % 100),
        _ => 0,
    };
}
