using System.Globalization;

namespace ModelHost.Reports.Reading;

/// <summary>The finest unit in which a table writes its times.</summary>
internal enum TimeGrain
{
    /// <summary>Years, row numbers or any other plain number.</summary>
    Number,
    Second,
    Day,
    Month,
    Quarter,
}

/// <summary>
/// Places the ISO times of the tables on a line: calendar times in days from the year 1, numbers as they are.
/// </summary>
internal static class TimePositions
{
    public static TimeGrain GrainOf(ReadOnlySpan<char> time) => time switch
    {
        [>= '0', >= '0', >= '0', >= '0' and <= '9', '-', .. var rest] => rest switch
        {
            ['Q', _] => TimeGrain.Quarter,
            [_, _] => TimeGrain.Month,
            [_, _, '-', _, _] => TimeGrain.Day,
            [_, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, ..] => TimeGrain.Second,
            _ => TimeGrain.Number,
        },
        _ => TimeGrain.Number,
    };

    /// <summary>The position of a time, or NaN if there is none.</summary>
    public static double Position(ReadOnlySpan<char> time) => GrainOf(time) switch
    {
        TimeGrain.Quarter => Day(Digits(time[..4]), (3 * Digits(time[6..])) - 2, 1),
        TimeGrain.Month => Day(Digits(time[..4]), Digits(time[5..]), 1),
        TimeGrain.Day => Day(time),
        TimeGrain.Second => Day(time) + (Seconds(time[11..]) / 86_400),
        _ => Parse(time),
    };

    public static double Day(int year, int month, int day) => new DateOnly(year, month, day).DayNumber;

    private static double Day(ReadOnlySpan<char> date) =>
        Day(Digits(date[..4]), Digits(date[5..7]), Digits(date[8..10]));

    private static double Seconds(ReadOnlySpan<char> clock) =>
        (3600 * Digits(clock[..2])) + (60 * Digits(clock[3..5]))
        + (clock.Length == 8 ? Digits(clock[6..]) : Parse(clock[6..]));

    private static double Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static int Digits(ReadOnlySpan<char> digits)
    {
        int value = 0;
        foreach (char digit in digits)
        {
            value = (10 * value) + (digit - '0');
        }

        return value;
    }
}
