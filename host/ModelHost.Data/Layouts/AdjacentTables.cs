namespace ModelHost.Data;

/// <summary>Tables side by side, each with dates of its own. The first is read, or the one with <c>time</c>.</summary>
internal sealed class AdjacentTables : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        InputTable table = draft.Table;
        int[] dates = [.. Enumerable.Range(0, table.ColumnCount).Where(column => HoldsTimes(table, column))];
        int[] starts = [.. dates.Where((column, i) => i == 0 || StartsTable(table, dates[0], column))];
        if (starts.Length < 2 || context.Options.Time is ["none"])
        {
            return null;
        }

        int asked = context.Options.Time is [string name, ..] ? Array.IndexOf(starts, table.Find(name)) : 0;
        int chosen = Math.Max(asked, 0);
        int other = starts[(chosen + 1) % starts.Length];
        context.Remarks.Warn(
            "tables with different times stand side by side, and the one dated by "
            + $"{Phrase.Quote(table.Names[starts[chosen]])} was read. "
            + $"For the next, set `{Phrase.Setting("time", [table.Names[other]])}`.");
        int first = chosen == 0 ? 0 : starts[chosen];
        int end = chosen + 1 < starts.Length ? other : table.ColumnCount;
        InputTable one = table.Rewrite(first..end, (grid, row, column) => grid.Add(table[row, column]));
        return new TableDraft(one, chosen == 0 ? null : TimeFinder.Read(one, [0], context));
    }

    private static bool HoldsTimes(InputTable table, int column) => table.Kinds[column] == CellKind.Time
        || (table.Kinds[column] == CellKind.Number && TimeNames.PartOf(table.Heading(column)) == TimePart.Year);

    private static bool StartsTable(InputTable table, int first, int column) =>
        ((table.IsNamed(column) && table.Heading(column) == table.Heading(first))
            || (!table.IsNamed(column - 1) && table.Kinds[column - 1] == CellKind.Missing))
        && table.Kinds.AsSpan(first + 1, column - first - 1).Contains(CellKind.Number)
        && table.Kinds.AsSpan(column + 1).Contains(CellKind.Number)
        && Enumerable.Range(0, table.RowCount).Any(row => !table[row, column].SequenceEqual(table[row, first]));
}
