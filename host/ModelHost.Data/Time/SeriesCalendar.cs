using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using System.Text.Unicode;

namespace ModelHost.Data;

/// <summary>What the times of a series count.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<TimeUnit>))]
internal enum TimeUnit
{
    Number,
    Year,
    Quarter,
    Month,
    Day,

    /// <summary>Certain days of each week.</summary>
    Weekday,
    Millisecond,

    /// <summary>Certain days of each month.</summary>
    DayOfMonth,
}

/// <summary>
/// The calendar of an evenly spaced series: time t lies t × Step + Offset units after the epoch. Years, quarters and
/// months count from year 0, and shorter units from Monday 1 January of year 1.
/// </summary>
internal sealed record SeriesCalendar(TimeUnit Unit, double Step = 1, double Offset = 0)
{
    /// <summary>The most bytes in a label.</summary>
    public const int LongestLabel = 32;

    // The Gregorian calendar repeats after 400 years, which carries labels beyond the range of DateOnly.
    private const int DaysIn400Years = 146_097;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <summary>Counts rows: time 0 is labelled 1.</summary>
    public static SeriesCalendar Index { get; } = new(TimeUnit.Number, Step: 1, Offset: 1);

    /// <summary>
    /// The year that was assumed, and that labels leave out, when the file gives only months and days.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int? AssumedYear { get; init; }

    /// <summary>Whether the file dates a month, quarter or year by a day after its first, such as its last.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool DatedWithin { get; init; }

    /// <summary>The <see cref="DayPattern.Mask"/> of the days that are counted, or 0 for Monday to Friday.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Days { get; init; }

    /// <summary>The <see cref="DayPattern.Strays"/>, if there are any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int[]? StrayDays { get; init; }

    /// <summary>The zone whose summer time was guessed and undone. Newer data must have it undone too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Zone { get; init; }

    /// <summary>The days that are counted, if only some are.</summary>
    [JsonIgnore]
    public DayPattern? Pattern => Unit is not (TimeUnit.Weekday or TimeUnit.DayOfMonth) ? null
        : Days == 0 ? DayPattern.MondayToFriday
        : new DayPattern(Unit, Days, StrayDays);

    /// <summary>The length of the natural season, if there is one.</summary>
    [JsonIgnore]
    public int? Period => Unit switch
    {
        TimeUnit.Quarter => StepsIn(4),
        TimeUnit.Month => StepsIn(12),
        TimeUnit.Day => Step == 1 ? 7 : Step % 7 == 0 ? StepsIn(52 * 7) : null,
        TimeUnit.Weekday => StepsIn(Pattern!.Value.Count),
        TimeUnit.DayOfMonth => StepsIn(12 * Pattern!.Value.Count),
        TimeUnit.Millisecond when Step >= Instants.Minute => StepsIn(Instants.Day),
        _ => null,
    };

    /// <summary>The calendar that counts the days of a pattern.</summary>
    public static SeriesCalendar Of(DayPattern days) => days == DayPattern.MondayToFriday
        ? new SeriesCalendar(TimeUnit.Weekday)
        : new SeriesCalendar(days.Unit) { Days = days.Mask, StrayDays = days.Strays };

    public string Label(long time)
    {
        Span<byte> utf8 = stackalloc byte[LongestLabel];
        return Encoding.UTF8.GetString(utf8[..Format(time, utf8)]);
    }

    /// <summary>Writes the label, of at most <see cref="LongestLabel"/> bytes, and returns its length.</summary>
    public int Format(long time, Span<byte> utf8)
    {
        double exact = (time * Step) + Offset;
        long position = (long)Math.Round(exact);
        int length;
        _ = Unit switch
        {
            TimeUnit.Number when exact != position => RoundOff(exact).TryFormat(utf8, out length, provider: Invariant),
            TimeUnit.Number or TimeUnit.Year => position.TryFormat(utf8, out length, provider: Invariant),
            TimeUnit.Quarter => Utf8.TryWrite(utf8, Invariant, $"{position / 4:D4}-Q{(position % 4) + 1}", out length),
            TimeUnit.Month =>
                Utf8.TryWrite(utf8, Invariant, $"{position / 12:D4}-{(position % 12) + 1:D2}", out length),
            TimeUnit.Day => TryFormatDate(position, utf8, out length),
            _ when Pattern is { } pattern => TryFormatDate(pattern.Day(position), utf8, out length),
            _ => TryFormatInstant(position, utf8, out length),
        };
        return length;
    }

    /// <summary>Finds the first time at or after <paramref name="text"/>.</summary>
    public bool TryLocate(string text, out long time)
    {
        time = 0;
        if (TimeRange.Parse(text, Unit, AssumedYear) is not { Start: double start })
        {
            return false;
        }

        double position = Unit switch
        {
            TimeUnit.Number or TimeUnit.Millisecond => start,
            TimeUnit.Day => start / Instants.Day,
            _ when Pattern is { } pattern => pattern.Position(Math.Ceiling(start / Instants.Day)),
            _ => PeriodOf(start),
        };
        time = (long)Math.Ceiling(((position - Offset) / Step) - 1e-5);
        return true;
    }

    private int PeriodOf(double instant)
    {
        int months = Instants.MonthsIn(Unit);
        int period = Instants.Month(instant) / months;
        return DatedWithin || instant == Instants.OfMonth(period * months) ? period : period + 1;
    }

    private int? StepsIn(double cycle) => cycle % Step == 0 && cycle > Step ? (int)(cycle / Step) : null;

    // Hides the rounding error of a step such as 0.1. Adding zero turns -0 into 0.
    private double RoundOff(double number) =>
        Step < 1e-9 ? number : Math.Round(number, Math.Clamp(6 - (int)Math.Floor(Math.Log10(Step)), 0, 15)) + 0.0;

    private bool TryFormatDate(long day, Span<byte> utf8, out int length)
    {
        long cycles = (long)Math.Floor((double)day / DaysIn400Years);
        (int year, int month, int date) = DateOnly.FromDayNumber((int)(day - (cycles * DaysIn400Years)));
        return AssumedYear is null
            ? Utf8.TryWrite(utf8, Invariant, $"{year + (400 * cycles):D4}-{month:D2}-{date:D2}", out length)
            : Utf8.TryWrite(utf8, Invariant, $"{month:D2}-{date:D2}", out length);
    }

    private bool TryFormatInstant(long instant, Span<byte> utf8, out int length)
    {
        long day = (long)Math.Floor(instant / Instants.Day);
        var clock = new TimeOnly((instant - (day * (long)Instants.Day)) * TimeSpan.TicksPerMillisecond);
        TryFormatDate(day, utf8, out length);
        utf8[length++] = (byte)'T';

        // The round-trip format is the fast one: HH:mm:ss.fffffff.
        Span<byte> digits = stackalloc byte[16];
        clock.TryFormat(digits, out _, "O", Invariant);
        digits = digits[..(Step % Instants.Second == 0 && Offset % Instants.Second == 0 ? 8 : 12)];
        bool fits = digits.TryCopyTo(utf8[length..]);
        length += digits.Length;
        return fits;
    }
}
