namespace ModelHost.Data;

/// <summary>Picks the sheet with the most rows of numbers, passing over those that only describe the data.</summary>
internal static class SheetChoice
{
    private const int FewestRows = 3;

    private static readonly string[] NoteNames =
        ["meta", "structure", "index", "contents", "summary", "note", "readme", "about", "info", "legend", "codes"];

    public static Grid Of(List<(string Name, Grid Grid)> sheets, ReadContext context)
    {
        CellClassifier cells = context.Cells;
        var all = sheets.ConvertAll(sheet => (sheet.Name, sheet.Grid, Rows: RowsWithNumbers(sheet.Grid, cells)));
        var tables = all.FindAll(sheet => sheet.Rows.Length >= FewestRows || HasHeaderOfTimes(sheet.Grid, cells));
        var data = tables.FindAll(sheet => !Describes(sheet.Name, sheet.Grid, sheet.Rows, cells));
        tables = data.Exists(sheet => IsDated(sheet.Grid, sheet.Rows, cells)) ? data : tables;
        (string name, Grid grid, _) = (tables.Count > 0 ? tables : all).MaxBy(sheet => sheet.Rows.Length);

        context.Remarks.Guess($"the data are on sheet {Phrase.Quote(name)}", Phrase.Setting("sheet", [name]));
        if (tables.Count > 1)
        {
            context.Remarks.Warn(
                $"sheets {Phrase.List(tables.ConvertAll(sheet => sheet.Name))} hold numbers, and {Phrase.Quote(name)} "
                + "was read. Set `sheet` to choose.");
        }

        return grid;
    }

    private static int[] RowsWithNumbers(Grid grid, CellClassifier cells) =>
    [
        .. Enumerable.Range(0, grid.RowCount).Where(row =>
            Enumerable.Range(0, grid.Width(row)).Any(column => cells.Classify(grid[row, column]) == CellKind.Number)),
    ];

    private static int[] Sample(int[] rows) => Array.ConvertAll(InputTable.Sample(0, rows.Length), i => rows[i]);

    private static bool HasHeaderOfTimes(Grid grid, CellClassifier cells) =>
        TimeHeader.Find(grid, cells, required: false) is not null;

    // Its numbers stand among words, and either have no times or are called notes.
    private static bool Describes(string name, Grid grid, int[] rows, CellClassifier cells)
    {
        int[] sample = Sample(rows);
        int words = sample.Sum(row => cells.Count(grid, row, CellKind.Text));
        bool calledNotes = Array.Exists(NoteNames, note => name.Contains(note, StringComparison.OrdinalIgnoreCase));
        int values = sample.Sum(row => cells.CountValues(grid, row));
        bool surelyNotes = name.Equals("structure", StringComparison.OrdinalIgnoreCase)
            || name.Contains("metadata", StringComparison.OrdinalIgnoreCase);
        return 2 * words > sample.Length
            && (surelyNotes || !IsDated(grid, rows, cells) || (calledNotes && words >= values));
    }

    // Some column has several times, each with a number beside it, or some row has them.
    private static bool IsDated(Grid grid, int[] rows, CellClassifier cells)
    {
        int[] sample = Array.FindAll(Sample(rows), row => cells.CountValues(grid, row) > 1);
        bool HoldsTimes(int column) => sample.Where(row => DateText.IsDate(grid[row, column]))
            .DistinctBy(row => grid.Text(row, column)).Count() >= FewestRows;
        return HasHeaderOfTimes(grid, cells)
            || Enumerable.Range(0, sample.Select(grid.Width).FirstOrDefault()).Any(HoldsTimes);
    }
}
