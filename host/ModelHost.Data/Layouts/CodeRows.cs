namespace ModelHost.Data;

/// <summary>
/// Rows between the header and the first time that describe each column: the codes of FRED-MD's "Transform:", or the
/// units and release dates of the UK's Office for National Statistics.
/// </summary>
internal sealed class CodeRows : ILayout
{
    private const int Reach = 60;

    private static readonly string[] Labels =
    [
        "unit", "units", "preunit", "unit multiplier", "decimals", "frequency", "source", "source dataset id",
        "release date", "next release", "last update", "notes", "important notes",
    ];

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        if (grid.Kind == GridKind.Records || context.Options.Header == false)
        {
            return null;
        }

        (int top, int time) = FirstTime(grid, context.Cells);
        int header = top - 1;
        while (header > 0 && Describes(grid, header, time, context.Cells))
        {
            header--;
        }

        header = context.Options.Skip is not null && header < top - 1 ? 0 : header;
        return header < top - 1 && Names(grid, header, top, context.Cells)
            ? new TableDraft(TableFinder.Find(grid, header, top, context))
            : null;
    }

    // Only in the first column are numbers taken for times.
    private static (int Row, int Column) FirstTime(Grid grid, CellClassifier cells)
    {
        bool IsTime(int row, int column) =>
            (column == 0 || cells.Classify(grid[row, column]) == CellKind.Time) && DateText.IsDate(grid[row, column]);
        return Enumerable.Range(0, Math.Clamp(grid.RowCount - 1, 0, Reach))
            .SelectMany(row => new[] { (Row: row, Column: 0), (Row: row, Column: grid.FilledWidth(row) - 1) })
            .FirstOrDefault(cell => IsTime(cell.Row, cell.Column) && IsTime(cell.Row + 1, cell.Column)
                && (cell.Column == 0 || cells.Classify(grid[cell.Row, 0]) == CellKind.Number));
    }

    // A label with a digit in it is more likely a mistyped time, which must be reported.
    private static bool Describes(Grid grid, int row, int time, CellClassifier cells)
    {
        string label = grid.Text(row, time).TrimEnd(':');
        bool hasCodes = cells.Count(grid, row, CellKind.Text) <= cells.Count(grid, row, CellKind.Number);
        return Labels.Contains(label, StringComparer.OrdinalIgnoreCase)
            || (hasCodes && cells.Classify(grid[row, time]) == CellKind.Text && !label.Any(char.IsAsciiDigit)
                && !TimeNames.IsTime(label));
    }

    private static bool Names(Grid grid, int row, int top, CellClassifier cells) =>
        grid.FilledWidth(row) >= Math.Max(2, grid.FilledWidth(top)) && !grid[row, 0].EndsWith(":"u8)
        && 2 * cells.Count(grid, row, CellKind.Text) >= grid.FilledWidth(row)
        && (grid.Kind != GridKind.Aligned || grid.Width(row) == grid.Width(top));
}
