namespace ModelHost.Data;

/// <summary>Cells left blank in text aligned with spaces. The places of the others show which they are.</summary>
internal sealed class BlankCells : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        if (grid.Kind != GridKind.Aligned || RowPattern.Of(grid, context.Cells, 0, grid.RowCount) is not { } pattern)
        {
            return null;
        }

        int full = Enumerable.Range(0, grid.RowCount).FirstOrDefault(pattern.Fits, -1);
        if (full < 0 || Extents(grid, full) is not { } columns || !IsPadded(columns))
        {
            return null;
        }

        // A short line of numbers on top of a table with no header may be a summary, such as its first and last year.
        bool isNamed = full > 0 && new HeaderFinder(grid, pattern, context.Cells).Above(full) is not null;
        Dictionary<int, int[]> places = [];
        for (int row = 0; row < grid.RowCount; row++)
        {
            if (pattern.IsShortData(row) && (row > full || isNamed || 2 * grid.Width(row) > pattern.Width)
                && Places(Extents(grid, row), columns) is { } found)
            {
                places[row] = found;
            }
        }

        return places.Count == 0 ? null : new TableDraft(Spread(grid, places, pattern.Width), context);
    }

    // Cells that are one space apart line up only by chance.
    private static bool IsPadded((int Start, int End)[] cells) =>
        cells.Skip(1).Zip(cells).Any(pair => pair.First.Start > pair.Second.End + 1);

    private static (int Start, int End)[]? Extents(Grid grid, int row)
    {
        (int, int)?[] cells = [.. Enumerable.Range(0, grid.Width(row)).Select(column => grid.Extent(row, column))];
        return cells.Contains(null) ? null : Array.ConvertAll(cells, cell => cell!.Value);
    }

    // The column of each cell, if each ends or starts where one does, from the first on.
    private static int[]? Places((int Start, int End)[]? cells, (int Start, int End)[] columns)
    {
        int[] places = Array.ConvertAll(
            cells ?? [], cell => Array.FindIndex(columns, one => one.End == cell.End || one.Start == cell.Start));
        return places is [0, ..] && places.Skip(1).Zip(places).All(pair => pair.First > pair.Second) ? places : null;
    }

    private static Grid Spread(Grid grid, Dictionary<int, int[]> places, int width)
    {
        Grid spread = grid.CreateEmpty();
        for (int row = 0; row < grid.RowCount; row++)
        {
            if (places.TryGetValue(row, out int[]? own))
            {
                for (int column = 0; column < width; column++)
                {
                    spread.Add(Array.IndexOf(own, column) is >= 0 and int cell ? grid[row, cell] : []);
                }
            }
            else
            {
                spread.AddRest(grid, row, 0);
            }

            spread.EndRow(grid.Line(row));
        }

        return spread;
    }
}
