namespace ModelHost.Data;

/// <summary>Finds the table in a grid, between whatever stands above and below it.</summary>
internal sealed class TableFinder(Grid grid, RowPattern pattern, ReadContext context)
{
    private readonly HeaderFinder headers = new(grid, pattern);
    private readonly DataOptions options = context.Options;

    public static InputTable Find(Grid grid, ReadContext context)
    {
        int first = grid.Kind == GridKind.Records || context.Options.Header == true ? 1 : 0;
        TableFinder finder = From(grid, first, context);
        return grid.Kind == GridKind.Records ? finder.Build(header: 0, top: 1, grid.RowCount) : finder.Find();
    }

    /// <summary>The table whose header and first row of data a layout has found.</summary>
    public static InputTable Find(Grid grid, int header, int top, ReadContext context) =>
        From(grid, top, context).Find(header, top);

    private static TableFinder From(Grid grid, int first, ReadContext context) =>
        new(grid, RowPattern.Of(grid, context.Cells, first, grid.RowCount) ?? throw NoData(grid, context), context);

    public static InputException NoData(Grid grid, ReadContext context) => context.Error(
        grid.RowCount == 0 && context.Options is { Skip: null, Footer: null }
            ? "the file is empty."
            : "there are no rows of numbers. If the file has some, check `delimiter`, `skip` and `footer`.");

    private InputTable Find()
    {
        int end = grid.RowCount;
        int top = FirstDataRow(end);
        int header = options.Header == false ? -1 : options.Skip is not null && top > 0 ? 0 : headers.Above(top);

        // Where there are no units, their row may be all dashes.
        if (header >= 0 && top < end - 1 && !pattern.HasKey(top) && pattern.IsDashes(top))
        {
            top++;
        }

        // Names may be numbers, as under 'year,1,2,3', but then the name of the time column gives the row away.
        bool looksNamed = !pattern.HasKey(top) && !IsAllMissing(top) && headers.CouldName(top);
        if (header < 0 && (options.Header ?? looksNamed))
        {
            header = top++;
        }

        return Find(header, top);
    }

    private InputTable Find(int header, int top)
    {
        int bottom = grid.RowCount;
        while (options.Footer is null && bottom > top && pattern.IsFooter(bottom - 1))
        {
            bottom--;
        }

        InputTable table = top < bottom ? Build(header, top, bottom) : throw NoData(grid, context);
        ReportTop(header, top, table);
        ReportFooter(bottom, grid.RowCount);
        return table;
    }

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

    private InputTable Build(int header, int top, int bottom)
    {
        string[] headings = header >= 0 ? Headings(grid, header) : CommentHeadings();
        return new InputTable(grid, DataRows(header, top, bottom, headings.Length), headings, context);
    }

    private string[] CommentHeadings() =>
        options.Header != false && grid.Comment is { RowCount: 1 } comment && comment.FilledWidth(0) == pattern.Width
            && (pattern.Width > 1 || !comment[0, 0].Contains((byte)' '))
            ? Headings(comment, 0)
            : [.. Enumerable.Repeat("", pattern.Width)];

    private string[] Headings(Grid source, int row)
    {
        // R's write.table gives the row names no heading, so its header is one cell short.
        int shift = source.Width(row) == pattern.FilledWidth - 1 && !source[row, 0].IsEmpty ? 1 : 0;
        string[] headings = new string[Math.Max(pattern.Width, source.FilledWidth(row) + shift)];
        for (int column = 0; column < headings.Length; column++)
        {
            string heading = column < shift ? "" : source.Text(row, column - shift);
            headings[column] = heading.Replace("\r", "").Replace('\n', ' ');
        }

        return headings;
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

    private void ReportTop(int header, int top, InputTable table)
    {
        int above = grid.Line(header >= 0 ? header : top) - 1;
        if (options.Skip is null && above > 0)
        {
            context.Remarks.Guess($"the table starts after {Phrase.Count(above, "line")}", Phrase.Of($"skip: {above}"));
        }

        if (options.Header is null)
        {
            string what = header >= 0 ? Phrase.Of($"line {grid.Line(header)} names the columns")
                : table.HasHeader ? "the comment above the table names the columns"
                : "the columns have no names, and are called column1, column2 and so on";
            context.Remarks.Guess(what, header >= 0 || table.HasHeader ? "header: true" : "header: false");
        }

        if (header >= 0 && top > header + 1 && !pattern.IsRule(header + 1))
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
