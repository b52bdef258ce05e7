namespace ModelHost.Data;

/// <summary>Tables one below another, such as monthly returns and then yearly ones. The first is read.</summary>
internal sealed class StackedTables : ILayout
{
    // Fewer rows than this are details of the export, not a table.
    private const int FewestRows = 3;

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        CellClassifier cells = context.Cells;
        int top = -1;
        int run = 0;

        // A title that is split at its spaces may have a number in it.
        int end = grid.Kind == GridKind.Aligned ? grid.RowCount : Math.Min(grid.LastRowOfWords + 1, grid.RowCount);
        for (int row = 0; row < end && grid.Kind != GridKind.Records; row++)
        {
            if (top < 0)
            {
                run = IsObservation(grid, row, cells) ? run + 1 : 0;
                top = run == FewestRows ? row + 1 - run : -1;
                continue;
            }

            int next = row;
            while (next < grid.RowCount && !HasValue(grid, next, cells))
            {
                next++;
            }

            if (next > row && next < grid.RowCount && StartsTable(grid, top, row, next, context))
            {
                // A list of stations, with no dates, only introduces the dated table below it.
                if (HasDate(grid, top) || !HasDate(grid, next))
                {
                    Report(grid.Line(next - 1), context);
                    grid.Truncate(row);
                    return new TableDraft(grid, context);
                }

                top = next;
            }

            row = next;
        }

        return null;
    }

    /// <summary>Says that the table whose header is on a line, and any after it, went unread.</summary>
    public static void Report(int line, ReadContext context) => context.Remarks.Warn(
        Phrase.Of($"the file has several tables, and the first was read. For the next, set `skip: {line - 1}`."));

    // Whether the rows of words from `gap` to just before `next` part two tables.
    private static bool StartsTable(Grid grid, int top, int gap, int next, ReadContext context)
    {
        CellClassifier cells = context.Cells;
        int last = next - 1;
        bool apart = grid.Line(next) - grid.Line(gap - 1) > (next - gap + 1) * (grid.Line(top + 1) - grid.Line(top));
        if (!IsObservation(grid, next, cells) || cells.Count(grid, last, CellKind.Text) + (last - gap) == 0)
        {
            return false;
        }

        // Files joined end to end, and long printed tables, repeat their header and then carry on.
        if (last == gap && Enumerable.Range(Math.Max(0, top - FewestRows), Math.Min(top, FewestRows))
            .Any(header => Same(grid, header, gap)))
        {
            return apart && context.Options.Series.Count == 0 && HasDate(grid, top)
                && Enumerable.Range(0, grid.Width(top)).All(column =>
                    grid[top, column].SequenceEqual(grid[next, column])
                    || (column > 0 && cells.Classify(grid[top, column]) == CellKind.Number));
        }

        bool names = Enumerable.Range(gap, next - gap).Any(row => IsHeader(grid, row, next, cells));
        return names || (apart && next + 1 < grid.RowCount && IsObservation(grid, next + 1, cells));
    }

    private static bool IsHeader(Grid grid, int row, int data, CellClassifier cells)
    {
        string[] names = [.. Enumerable.Range(0, grid.FilledWidth(row)).Select(column => grid.Text(row, column))];
        return names.Length > 1 && names.Length == grid.FilledWidth(data) && names.Distinct().Count() == names.Length
            && cells.Count(grid, row, CellKind.Text) >= names.Length - (names[0].Length == 0 ? 1 : 0);
    }

    private static bool Same(Grid grid, int row, int other) => Enumerable
        .Range(0, Math.Max(grid.Width(row), grid.Width(other)))
        .All(column => grid[row, column].SequenceEqual(grid[other, column]));

    private static bool IsObservation(Grid grid, int row, CellClassifier cells) =>
        cells.CountValues(grid, row) is int values && values >= Math.Min(2, grid.FilledWidth(row))
        && (cells.IsValue(grid[row, 0]) || HasDate(grid, row))
        && (grid.Kind != GridKind.Aligned || 2 * values >= grid.Width(row));

    private static bool HasDate(Grid grid, int row) =>
        Enumerable.Range(0, grid.Width(row)).Any(column => DateText.IsDate(grid[row, column]));

    // Nearly every row ends with a plain number, which is quick to tell.
    private static bool HasValue(Grid grid, int row, CellClassifier cells) =>
        NumberText.TryParse(grid[row, grid.Width(row) - 1], DecimalMark.Point, out _)
            ? grid.Kind != GridKind.Aligned || !IsProse(grid, row, cells)
            : cells.IsValue(grid[row, 0]) || (cells.CountValues(grid, row) > 0 && !IsProse(grid, row, cells));

    private static bool IsProse(Grid grid, int row, CellClassifier cells) => grid.Kind == GridKind.Aligned
        && !cells.IsValue(grid[row, 0]) && 2 * cells.CountValues(grid, row) < grid.Width(row);
}
