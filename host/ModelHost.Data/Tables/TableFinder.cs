namespace ModelHost.Data;

/// <summary>Finds the table in a grid, between whatever stands above and below it.</summary>
internal sealed class TableFinder(Grid grid, RowPattern pattern, ReadContext context)
{
    private readonly HeaderFinder headers = new(grid, pattern, context.Cells);
    private readonly DataOptions options = context.Options;

    public static InputTable Find(Grid grid, ReadContext context)
    {
        int first = grid.Kind == GridKind.Records || context.Options.Header == true ? 1 : 0;
        TableFinder finder = From(grid, first, context);
        return grid.Kind == GridKind.Records
            ? finder.Build(new HeaderLine(grid, 0), top: 1, grid.RowCount)
            : finder.Find();
    }

    /// <summary>The table whose first row of data a layout has found, and the last row that could name it.</summary>
    public static InputTable Find(Grid grid, int header, int top, ReadContext context)
    {
        TableFinder finder = From(grid, top, context);
        return finder.Find(context.Options.Skip is null ? finder.headers.From(header) : new(grid, header), top);
    }

    private static TableFinder From(Grid grid, int first, ReadContext context) =>
        new(grid, RowPattern.Of(grid, context.Cells, first, grid.RowCount) ?? throw NoData(grid, context), context);

    public static InputException NoData(Grid grid, ReadContext context) => context.Error(
        grid.RowCount == 0 && context.Options is { Skip: null, Footer: null }
            ? "the file is empty."
            : "there are no rows of numbers. If the file has some, check `delimiter`, `skip` and `footer`.");

    private InputTable Find()
    {
        int top = FirstDataRow(grid.RowCount);
        HeaderLine? header = options.Header == false ? null
            : options.Skip is not null && top > 0 ? new HeaderLine(grid, 0)
            : headers.Above(top);

        // Units are never numbers, so a row that is only short of a cell is data.
        while (header is not null && top > 0 && grid.Line(top - 1) > header.Line && pattern.IsShortData(top - 1))
        {
            top--;
        }

        // Where there are no units, their row may be all dashes.
        if (RowOf(header) >= 0 && top < grid.RowCount - 1 && !pattern.HasKey(top) && pattern.IsDashes(top))
        {
            top++;
        }

        // Names may be numbers, as under 'year,1,2,3', but then the name of the time column gives the row away.
        bool looksNamed = !pattern.HasKey(top) && !IsAllMissing(top) && headers.CouldName(top);
        bool isHeader = RowOf(header) < 0
            ? options.Header ?? looksNamed
            : looksNamed && options.Skip is null && pattern.NamesKey(top) && !pattern.NamesKey(header!.Row);
        if (isHeader)
        {
            header = new HeaderLine(grid, top++);
        }

        return Find(header, top);
    }

    private InputTable Find(HeaderLine? header, int top)
    {
        int bottom = options.Footer is null ? FirstFooterRow(top) : grid.RowCount;
        InputTable table = top < bottom ? Build(header, top, bottom) : throw NoData(grid, context);
        ReportTop(header, top);
        ReportFooter(bottom, grid.RowCount);
        return table;
    }

    // A remark that begins with a time is a slip in the data, unless a blank line or a footer stands above it.
    private int FirstFooterRow(int top)
    {
        int bottom = grid.RowCount;
        for (int row = bottom - 1; row >= top && (pattern.IsFooter(row) || pattern.IsRemark(row)); row--)
        {
            bool isApart = row > top + 1 && grid.Line(row) - grid.Line(row - 1) > grid.Line(top + 1) - grid.Line(top);
            bottom = pattern.IsFooter(row) || isApart ? row : bottom;
        }

        return bottom;
    }

    private int RowOf(HeaderLine? header) => header?.Source == grid ? header.Row : -1;

    // The first flawless row is surely data. So are the rows like it just above, or a slip there would go unseen.
    private int FirstDataRow(int end)
    {
        int top = 0;
        while (top < end && !pattern.Fits(top))
        {
            top++;
        }

        top = top == end ? end - 1 : top;
        while (top > 0 && pattern.Resembles(top - 1))
        {
            top--;
        }

        return top;
    }

    private bool IsAllMissing(int row)
    {
        int column = 0;
        while (column < grid.Width(row) && context.Cells.IsMissing(grid[row, column]))
        {
            column++;
        }

        // A missing first value among others is data too, if it is spelled out.
        return column == grid.Width(row) || (column > 0 && !grid[row, 0].IsEmpty);
    }

    private InputTable Build(HeaderLine? header, int top, int bottom)
    {
        string[] headings = header is null ? [.. Enumerable.Repeat("", pattern.Width)] : Headings(header, top);
        return new InputTable(grid, DataRows(RowOf(header), top, bottom, headings.Length), headings, context);
    }

    private string[] Headings(HeaderLine header, int top)
    {
        (Grid source, int row) = header;
        string Heading(int column)
        {
            // The time may be named only in the row below, beside the units.
            string own = pattern.Heading(source, row, column);
            return own == "" && source == grid && row + 1 < top && TimeNames.IsTime(grid.Text(row + 1, column))
                ? grid.Text(row + 1, column)
                : own;
        }

        return [.. Enumerable.Range(0, Math.Max(pattern.Width, source.FilledWidth(row))).Select(Heading)];
    }

    private int[] DataRows(int header, int top, int bottom, int width)
    {
        int[] rows = new int[bottom - top];
        int count = 0;
        for (int row = top; row < bottom; row++)
        {
            if (grid.Width(row) != width)
            {
                CheckWidth(row, width, isLast: row == bottom - 1, header);
            }

            // Files that were joined end to end, and long printed tables, repeat their header.
            if (header < 0 || !grid[row, 0].SequenceEqual(grid[header, 0]) || !Repeats(row, header))
            {
                rows[count++] = row;
            }
        }

        return count == 0 ? throw NoData(grid, context) : count == rows.Length ? rows : rows[..count];
    }

    private bool Repeats(int row, int header)
    {
        int column = 0;
        while (column < grid.Width(header) && grid[row, column].SequenceEqual(grid[header, column]))
        {
            column++;
        }

        return column == grid.Width(header) && grid.Kind != GridKind.Records && !pattern.Fits(row);
    }

    private void CheckWidth(int row, int width, bool isLast, int header)
    {
        bool tooLong = grid.FilledWidth(row) > width;
        bool tooShort = grid.Kind == GridKind.Aligned && grid.Width(row) < width && !isLast;
        if (tooLong || (tooShort && (header < 0 || !Repeats(row, header))))
        {
            string wayOut = tooLong
                ? "Put quotes round a cell that holds the delimiter, or set `delimiter`."
                : "Write NA for a missing value.";
            throw context.Error(
                Phrase.Of($"this row has {Phrase.Count(grid.FilledWidth(row), "cell")}, but the table has {width}. ")
                + wayOut,
                grid.Line(row));
        }
    }

    private void ReportTop(HeaderLine? header, int top)
    {
        int row = RowOf(header);
        int skip = (header?.Line ?? grid.Line(top)) - 1;
        if (options.Skip is null && skip > 0)
        {
            context.Remarks.Guess($"the table starts after {Phrase.Count(skip, "line")}", Phrase.Of($"skip: {skip}"));
        }

        if (options.Header is null)
        {
            string what = header is null ? "the columns have no names, and are called column1, column2 and so on"
                : row >= 0 ? Phrase.Of($"line {header.Line} names the columns")
                : Phrase.Of($"the comment on line {header.Line} names the columns");
            context.Remarks.Guess(what, header is null ? "header: false" : "header: true");
        }

        if (header is { Rival: > 0 })
        {
            context.Remarks.Warn(
                Phrase.Of($"line {header.Line} was taken for the names of the columns, and line {header.Rival} was ")
                + Phrase.Of($"not. If the names are there, set `skip: {header.Rival - 1}`."));
        }

        if (row >= 0 && top > row + 1 && !pattern.IsRule(row + 1))
        {
            context.Remarks.Warn(
                Phrase.Of($"the data start on line {grid.Line(top)}. What stands between them and the header ")
                + "was taken for units, codes or notes. If the names are there, set `skip`.");
        }
    }

    private void ReportFooter(int bottom, int end)
    {
        if (bottom == end)
        {
            return;
        }

        string start = Phrase.Quote(grid.Text(bottom, pattern.FirstColumn));
        string what = Phrase.Of($"the table ends before {start} on line {grid.Line(bottom)}");
        context.Remarks.Guess(what, Phrase.Of($"footer: {end - bottom}"));
        if (grid.FilledWidth(bottom) >= pattern.FilledWidth && !pattern.IsRule(bottom))
        {
            context.Remarks.Warn($"{what}, which was taken for a footer. If it is data, set `footer: 0`.");
        }
    }
}
