namespace ModelHost.Data;

/// <summary>A column that numbers the halves of each year, or the halves or thirds (dekads) of each month.</summary>
internal sealed class HalvesAndDekads : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        InputTable table = draft.Table;
        int Named(TimePart part) => Array.FindIndex(table.Names, name => TimeNames.PartOf(name) == part);
        int column = Array.FindIndex(
            table.Names, name => name.ToLowerInvariant() is "half" or "semester" or "fortnight" or "dekad");
        if (column < 0 || context.Options.Time.Count > 0 || table.SeriesColumns.Contains(column)
            || table.Kinds.Contains(CellKind.Time) || Named(TimePart.Year) < 0 || Named(TimePart.Day) >= 0)
        {
            return null;
        }

        int[] dates = [.. new[] { Named(TimePart.Year), Named(TimePart.Month) }.Where(one => one >= 0)];
        (int months, int days) = (dates.Length, ColumnProbe.LastOfRun(table, column)) switch
        {
            (1, 2) => (6, 0),
            (1, 24) or (2, 2) => (0, 15),
            (1, 36) or (2, 3) => (0, 10),
            _ => (0, 0),
        };
        if (months + days == 0 || (dates.Length == 2 && !DividesMonths(table, dates[1], column)))
        {
            return null;
        }

        RowTimes times = TimeFinder.Read(table, dates, context);
        for (int row = 0; row < table.RowCount; row++)
        {
            int before = int.TryParse(table[row, column], out int number) && number > 0
                ? number - 1
                : throw table.Error(row, column, "is not a number from 1, like the others. Correct it.");
            (int passed, int within) = days == 0 ? (before * months, 0) : Math.DivRem(before, 30 / days);
            times.Values[row] =
                Instants.OfMonth(Instants.Month(times.Values[row]) + passed) + (within * days * Instants.Day);
        }

        TimeUnit unit = days == 0 ? TimeUnit.Month : TimeUnit.Day;
        return new TableDraft(table, new RowTimes(times.Values, unit, [.. dates, column]));
    }

    // Beside monthly rows, a half is that of the year.
    private static bool DividesMonths(InputTable table, int month, int column) =>
        Enumerable.Range(1, table.RowCount - 1).Any(row => table[row, month].SequenceEqual(table[row - 1, month])
            && !table[row, column].SequenceEqual(table[row - 1, column]));
}
