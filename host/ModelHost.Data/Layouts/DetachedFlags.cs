namespace ModelHost.Data;

/// <summary>Flags and remarks, such as a last "Provisional", that give a row more cells than the table.</summary>
internal sealed class DetachedFlags : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        if (grid.Kind is not (GridKind.Aligned or GridKind.Delimited)
            || TableWidth(grid, context.Cells) is not int width || grid.GreatestWidth <= width)
        {
            return null;
        }

        HashSet<int> flagged =
        [
            .. Enumerable.Range(0, grid.RowCount)
                .Where(row => grid.Width(row) > width && Unflagged(grid, row, width, context.Cells) is not null),
        ];
        if (flagged.Count == 0)
        {
            return null;
        }

        Grid bare = grid.CreateEmpty();
        for (int row = 0; row < grid.RowCount; row++)
        {
            IEnumerable<int> columns = Enumerable.Range(0, grid.Width(row));
            if (flagged.Contains(row))
            {
                List<int> kept = Unflagged(grid, row, width, context.Cells)!;
                context.Remarks.WarnOfFlag(grid.Text(row, columns.Except(kept).First()), grid.Line(row));
                columns = kept;
            }

            foreach (int column in columns)
            {
                bare.Add(grid[row, column]);
            }

            bare.EndRow(grid.Line(row));
        }

        return new TableDraft(bare, context);
    }

    // The usual number of cells that are not flags, or more if the header has a name for a column of them.
    private static int? TableWidth(Grid grid, CellClassifier cells)
    {
        int[] rows = Array.FindAll(InputTable.Sample(0, grid.RowCount), row => IsData(grid, row, cells));
        if (rows.Length == 0)
        {
            return null;
        }

        int width = rows
            .CountBy(row => Enumerable.Range(0, grid.Width(row)).Count(column => !IsFlag(grid, row, column, cells)))
            .MaxBy(widths => widths.Value).Key;
        int top = Enumerable.Range(0, grid.RowCount).First(row => IsData(grid, row, cells));
        int narrowest = rows.Min(grid.Width);
        return top == 0 ? Math.Max(width, narrowest)
            : Enumerable.Range(0, top).Select(grid.Width)
                .Where(above => grid.Kind == GridKind.Delimited || above == narrowest).Append(width).Max();
    }

    // The columns of a row that remain, or null if it is too long for another reason.
    private static List<int>? Unflagged(Grid grid, int row, int width, CellClassifier cells)
    {
        if (!IsData(grid, row, cells))
        {
            return null;
        }

        bool aligned = grid.Kind == GridKind.Aligned;
        List<int> kept = [.. Enumerable.Range(0, grid.Width(row))];
        kept.RemoveAll(column => (aligned || column >= width) && IsFlag(grid, row, column, cells));
        bool endsInRemark = aligned && kept.Count > width && cells.Classify(grid[row, kept[width - 1]]) != CellKind.Text
            && kept.Skip(width).All(column => cells.Classify(grid[row, column]) == CellKind.Text);
        return kept.Count == width || endsInRemark ? kept[..width] : null;
    }

    private static bool IsData(Grid grid, int row, CellClassifier cells) =>
        grid.Width(row) > 1 && cells.IsValue(grid[row, 0]) && cells.Classify(grid[row, 1]) != CellKind.Text;

    private static bool IsFlag(Grid grid, int row, int column, CellClassifier cells) =>
        column > 0 && ValueFlags.IsFlag(grid[row, column]) && !cells.IsMissing(grid[row, column]);
}
