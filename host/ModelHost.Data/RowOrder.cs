using System.Text.RegularExpressions;

namespace ModelHost.Data;

/// <summary>What a column of labels that are not full dates shows about the order of the rows.</summary>
internal static partial class RowOrder
{
    /// <summary>Whether the labels are months, times of day, or like "week 1" or "1-01", and skip nothing.</summary>
    public static bool IsConsecutive(InputTable table, int column, bool named)
    {
        (double Place, double Cycle) Locate(int row) => table[row, column] switch
        {
            var cell when DateText.ParseClock(cell) is >= 0 and double clock => (clock, Instants.Day),
            var cell when TimeParts.IsNamedPeriod(cell) => TimeParts.Parse(cell, TimePart.Month) is > 0 and int month
                ? (month, 12)
                : (TimeParts.Parse(cell, TimePart.Quarter), 4),
            _ when Counter().Match(table.Text(row, column)) is { Success: true } match
                && (named || TimeNames.PartOf(match.Groups[1].Value) != TimePart.None) =>
                (int.Parse(match.Groups[2].ValueSpan, provider: null), int.MaxValue),
            _ => (double.NaN, double.NaN),
        };

        int rows = table.SeriesColumns.Length > 0 ? Math.Min(table.RowCount, 3) : table.RowCount;
        (double Place, double Cycle)[] places = [.. Enumerable.Range(0, rows).Select(Locate)];
        IEnumerable<double> steps =
            places.Skip(1).Zip(places, (now, before) => (now.Place - before.Place + now.Cycle) % now.Cycle);
        bool weekdays = Enum.GetNames<DayOfWeek>().Any(day => table[0, column].Length >= 3
            && day.StartsWith(table.Text(0, column), StringComparison.OrdinalIgnoreCase));
        return steps.Distinct().ToArray() is [> 0] || ((named || weekdays) && Cycles(table, column))
            || (named && CountsInTwoParts(table, column, rows));
    }

    /// <summary>Whether the words come round in the same order, in any language.</summary>
    public static bool Cycles(InputTable table, int column)
    {
        int period = Enumerable.Range(1, table.RowCount - 1)
            .FirstOrDefault(row => table[row, column].SequenceEqual(table[0, column]));
        return period > 1
            && Enumerable.Range(period, table.RowCount - period)
                .All(row => table[row, column].SequenceEqual(table[row - period, column]));
    }

    private static bool CountsInTwoParts(InputTable table, int column, int rows)
    {
        Match[] labels = [.. Enumerable.Range(0, rows).Select(row => TwoParts().Match(table.Text(row, column)))];
        if (!Array.TrueForAll(labels, label => label.Success))
        {
            return false;
        }

        static long Part(Match label, int group) => long.Parse(label.Groups[group].ValueSpan, provider: null);
        long cycle = labels.Max(label => Part(label, 2));
        long[] places = Array.ConvertAll(labels, label => (cycle * Part(label, 1)) + Part(label, 2));
        return places.Skip(1).Zip(places).All(pair => pair.First == pair.Second + 1);
    }

    [GeneratedRegex(@"^(\p{L}+)[ _.]?([0-9]{1,9})$")]
    private static partial Regex Counter();

    [GeneratedRegex("^[^0-9]*([0-9]{1,4})[^0-9]+([0-9]{1,3})$")]
    private static partial Regex TwoParts();
}
