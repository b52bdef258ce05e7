using System.Text.RegularExpressions;

namespace ModelHost.Data;

/// <summary>
/// Decides whether the rows of a table in which no time was found may be counted as consecutive times. They may not
/// if a column could be the time, or if they look like different things.
/// </summary>
internal static partial class UntimedTable
{
    private const string AsTheyStand = "If the rows are consecutive times, set `time: none`.";
    private const int ManyColumns = 12;
    private const int FewestYears = 5;

    /// <exception cref="InputException">Counting the rows might misread the table.</exception>
    public static void Check(InputTable table, RowTimes times, ReadContext context)
    {
        // A column of 1, 2, 3 that is not named like a time counts the rows, but does not show that they are times.
        if (!times.IsNone && !(times is { Precision: TimeUnit.Number, Columns: [int counter] }
            && table.IsNamed(counter) && TimeNames.PartOf(table.Names[counter]) == TimePart.None))
        {
            return;
        }

        int[] columns = [.. Enumerable.Range(0, table.ColumnCount).Except(table.SeriesColumns).Except(times.Columns)];
        int[] numbers = Array.FindAll(columns, column => table.Kinds[column] == CellKind.Number);
        if (times.IsNone && table.SeriesColumns.Length == 0 && SeriesKeys.OfBlocks(table) is [int key])
        {
            throw SeveralSeries(table, key, "parts the rows into blocks", context);
        }

        if (YearsAcross(table, context) is { Times.Length: > 2 } header
            && table.Grid.Line(header.Row) < table.Line(0))
        {
            throw context.Error(
                $"there is no time, and the header has years. {WideAdvice(table, context)} {AsTheyStand}");
        }

        foreach (int column in columns.Where(column => IsWorthALook(table, column, context)))
        {
            if (table.Kinds[column] == CellKind.Number)
            {
                CheckNumbers(table, column, isAlone: numbers.Length == 1, context);
            }
            else
            {
                CheckWords(table, column, isFirst: column < numbers.FirstOrDefault(), context);
            }
        }

        bool oneLine = table.RowCount == 1 && !table.HasHeader;
        if (numbers.Length > table.RowCount && (numbers.Length >= ManyColumns || oneLine))
        {
            throw context.Error(
                $"there is no time, and there are more columns than rows. {WideAdvice(table, context)} {AsTheyStand}");
        }

        if (times.IsNone)
        {
            context.Remarks.Guess("no column holds the time, so the rows are counted from 1", "time: none");
        }
    }

    // A column that cannot be read is an error if it is named like a time, and otherwise might still be one.
    private static bool IsWorthALook(InputTable table, int column, ReadContext context)
    {
        string name = table.Names[column];
        if (TimeNames.IsTime(name))
        {
            table.Readable(column);
        }
        else if (table.Grid.UnreadableColumns.ContainsKey(name))
        {
            context.Remarks.Warn(
                $"column {Phrase.Quote(name)} cannot be read, and no other holds the time. {AsTheyStand}");
        }

        return table.Kinds[column] != CellKind.Missing && ColumnProbe.Varies(table, column);
    }

    private static void CheckNumbers(InputTable table, int column, bool isAlone, ReadContext context)
    {
        string asTime = $"If it is the time, set `{Phrase.Setting("time", [table.Names[column]])}`.";
        if (!isAlone && table.RowCount >= FewestYears && ColumnProbe.HoldsYears(table, column)
            && ColumnProbe.LooksLikeDates(table, column))
        {
            int YearOf(int row) => int.TryParse(table[row, column], out int year) ? year : 0;
            if (Enumerable.Range(1, table.RowCount - 1).Any(row => YearOf(row) != YearOf(row - 1) + 1))
            {
                throw table.Error(0, column, $"may be a year. {asTime} {AsTheyStand}");
            }

            context.Remarks.Warn($"column {Phrase.Quote(table.Names[column])} may hold years. {asTime}");
        }
        else if (TimeNames.PartOf(table.Names[column]) is TimePart.Time or TimePart.Year
            || (column == 0 && table.HasRowNames && ColumnProbe.IsMonotone(table, 0)
                && !ColumnProbe.HoldsIntegers(table, 0)))
        {
            WarnOfPartialTime(table, column, context);
        }
    }

    private static void CheckWords(InputTable table, int column, bool isFirst, ReadContext context)
    {
        string name = table.Names[column];
        string[] cells = Array.ConvertAll(InputTable.Sample(0, table.RowCount), row => table.Text(row, column));
        bool named = TimeNames.IsPeriod(name);
        if (Array.TrueForAll(cells, DateText.HasEraYear))
        {
            throw table.Error(0, column, $"{DateText.EraYear} {AsTheyStand}");
        }
        else if (RowOrder.IsConsecutive(table, column, named))
        {
            WarnOfPartialTime(table, column, context);
        }
        else if (named || table.Kinds[column] == CellKind.Time || Array.TrueForAll(cells, Year().IsMatch))
        {
            throw table.Error(
                0, column, $"may be a time, but cannot be read as one. Write it like 1990-01-31. {AsTheyStand}");
        }
        else if (10 * cells.Distinct().Count() >= 9 * cells.Length && (isFirst || !Remark().IsMatch(name)))
        {
            string wide = isFirst ? WideAdvice(table, context) : "If it is the time, write it like 1990-01-31.";
            throw context.Error(
                $"there is no time, and each row has its own label in column {Phrase.Quote(name)}, such as "
                + $"{Phrase.Quote(cells[^1])}. {wide} {AsTheyStand}");
        }
        else if (isFirst && table.SeriesColumns.Length == 0 && RowOrder.Cycles(table, column)
            && 3 * cells.Distinct().Count() <= table.RowCount)
        {
            throw SeveralSeries(table, column, "has labels that take turns", context);
        }
    }

    private static void WarnOfPartialTime(InputTable table, int column, ReadContext context) => context.Remarks.Warn(
        $"{Phrase.Quote(table.Text(0, column))} in column {Phrase.Quote(table.Names[column])} is not a full date, so "
        + "the rows were taken as they stand. Set `time: none` if that is right.");

    private static InputException SeveralSeries(InputTable table, int key, string how, ReadContext context) =>
        context.Error(
            $"column {Phrase.Quote(table.Names[key])} {how}. If each is a series, set "
            + $"`{SeriesKeys.Setting(table, [key])}`. {AsTheyStand}");

    private static TimeHeader? YearsAcross(InputTable table, ReadContext context) =>
        TimeHeader.Find(table.Grid, context.Cells, required: true) is { } header
        && header.Times.Distinct().Count() == header.Times.Length && table.Grid.Line(header.Row) <= table.Line(0)
            ? header
            : null;

    private static string WideAdvice(InputTable table, ReadContext context) =>
        YearsAcross(table, context) is null ? RowPerSeries.Advice : "If each column is a time, set `layout: columns`.";

    [GeneratedRegex(@"(?<!\d)(1[89]|20)\d\d(?!\d)")]
    private static partial Regex Year();

    [GeneratedRegex("note|comment|remark", RegexOptions.IgnoreCase)]
    private static partial Regex Remark();
}
