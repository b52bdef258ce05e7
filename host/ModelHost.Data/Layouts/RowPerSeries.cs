namespace ModelHost.Data;

/// <summary>A row for each series, with its labels and then its values in order, as in the M competitions.</summary>
internal sealed class RowPerSeries : ILayout
{
    /// <summary>What to tell the user of a file that may have this layout, which is never guessed.</summary>
    public const string Advice = "If each row is a series with no times, set `layout: rows`.";

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        if (context.Options.Layout != TableLayout.Rows)
        {
            return context.Options is { Layout: null, Time: [] } && IsRaggedAndLabelled(draft.Grid, context.Cells)
                ? throw context.Error($"each row has a label and a length of its own. {Advice}")
                : null;
        }

        InputTable table = FindTable(draft.Grid, context);
        int first = FirstValue(table);
        int[] keys = SeriesKeys.OfRows(table, [.. Enumerable.Range(0, first)], context);
        int[] ends = [.. Enumerable.Range(0, table.RowCount).Select(row => End(table, row))];
        var wide = new WideTable(table, keys, [.. Enumerable.Range(first, table.ColumnCount - first)])
        {
            Keys = keys.Length,
            Numbered = keys.Length == 0,
            Keeps = (row, column) => column == first || column < ends[row],
        };
        return new TableDraft(wide.Unfold(context), RowTimes.None);
    }

    private static bool IsRaggedAndLabelled(Grid grid, CellClassifier cells)
    {
        int[] rows = InputTable.Sample(0, grid.RowCount);
        return Array.TrueForAll(rows, row => cells.Classify(grid[row, 0]) == CellKind.Text
                && cells.Classify(grid[row, 1]) == CellKind.Number && cells.Classify(grid[row, 2]) == CellKind.Number)
            && rows.DistinctBy(row => grid.Text(row, 0)).Count() == rows.Length
            && rows.DistinctBy(grid.Width).Count() > 1
            && TimeHeader.Find(grid, cells, required: false) is null;
    }

    // The rows differ in length, so no row is typical enough for the usual search.
    private static InputTable FindTable(Grid grid, ReadContext context)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, grid.RowCount).Where(row => Enumerable.Range(0, grid.Width(row))
                .Any(column => context.Cells.Classify(grid[row, column]) == CellKind.Number)),
        ];
        int header = rows.Length == 0 || context.Options.Header == false ? -1
            : (rows[0] == 0 && (context.Options.Header == true || grid.Kind == GridKind.Records))
                || IsNumbering(grid, rows[0]) ? rows[0]
            : rows[0] - 1;
        rows = Array.FindAll(rows, row => row > header);
        if (rows.Length == 0)
        {
            throw TableFinder.NoData(grid, context);
        }

        if (header >= 0 && context.Options.Header is null && grid.Kind != GridKind.Records)
        {
            context.Remarks.Guess(Phrase.Of($"line {grid.Line(header)} names the columns"), "header: true");
        }

        IEnumerable<string> headings = Enumerable.Range(0, rows.Max(grid.FilledWidth))
            .Select(column => header < 0 ? "" : grid.Text(header, column));
        return new InputTable(grid, rows, [.. headings], context);
    }

    private static bool IsNumbering(Grid grid, int row)
    {
        string[] cells = [.. Enumerable.Range(0, grid.FilledWidth(row)).Select(column => grid.Text(row, column))];
        int first = FirstNumbered(cells);
        return first <= cells.Length - 3 && cells[first] is "0" or "1" && row < grid.RowCount - 1;
    }

    // Where the headings that count up to the last begin: V1, V2... or d_1, d_2... or 1, 2...
    private static int FirstNumbered(string[] headings)
    {
        static (string Stem, int? Number) Parts(string heading)
        {
            int digits = heading.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
            return (heading[..digits], int.TryParse(heading.AsSpan(digits), out int number) ? number : null);
        }

        int first = headings.Length - 1;
        while (first > 0 && Parts(headings[first]) is (string stem, int number)
            && Parts(headings[first - 1]) == (stem, number - 1))
        {
            first--;
        }

        return first;
    }

    private static int FirstValue(InputTable table)
    {
        int numbered = FirstNumbered([.. Enumerable.Range(0, table.ColumnCount).Select(table.Heading)]);
        int first = numbered < table.ColumnCount - 1 ? numbered : table.HasRowNames ? 1 : 0;
        first = Math.Max(first, table.SeriesColumns.DefaultIfEmpty(-1).Max() + 1);

        // Labels end at the last column of words in the first half: a later one is a slip, and must be reported.
        for (int column = first; column < table.ColumnCount; column++)
        {
            bool isLabel = table.Kinds[column] is CellKind.Text or CellKind.Time
                && (column == first || 2 * column < table.ColumnCount);
            first = isLabel ? column + 1 : first;
        }

        return Math.Min(first, table.ColumnCount - 1);
    }

    private static int End(InputTable table, int row)
    {
        int end = table.ColumnCount;
        while (end > 0 && (table[row, end - 1].IsEmpty || table[row, end - 1].SequenceEqual("NA"u8)))
        {
            end--;
        }

        return end;
    }
}
