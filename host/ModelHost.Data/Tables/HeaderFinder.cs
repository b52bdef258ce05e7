namespace ModelHost.Data;

/// <summary>A line that could name the columns.</summary>
/// <param name="Source">The rows of the file, or its comments.</param>
/// <param name="Row">Which of them.</param>
internal sealed record HeaderLine(Grid Source, int Row)
{
    public int Line => Source.Line(Row);

    /// <summary>A line that came close to being taken instead, or 0.</summary>
    public int Rival { get; init; }
}

/// <summary>
/// Picks the names of the columns from the titles, legends, units and codes above the data. The nearest line that could
/// be the header is taken, unless a line above it is better evidence: see <see cref="Lead"/>.
/// </summary>
internal sealed class HeaderFinder(Grid grid, RowPattern pattern, CellClassifier cells)
{
    // How far above the data the nearest candidate may stand, and how far above that its rivals.
    private const int Reach = 6, RivalReach = 24;

    // Evidence is counted in shares of the columns that a line names.
    private const double NamedTime = 0.5, Close = 0.25, TieBreak = 0.01;

    /// <summary>The header among the rows and comments above row <paramref name="top"/>, or null.</summary>
    public HeaderLine? Above(int top)
    {
        int first = Math.Max(0, top - Reach);
        int nearest = Enumerable.Range(first, top - first).LastOrDefault(CouldName, -1);
        HeaderLine? row = nearest < 0 ? null : Best(grid, nearest);
        HeaderLine? comment = CommentAbove(grid.Line(top));
        if (row is null || comment is null || comment.Line < grid.Line(nearest))
        {
            return row ?? comment;
        }

        // A comment below a header is more often a remark.
        return Evidence(comment) > Evidence(row) + Close ? comment : row;
    }

    /// <summary>The best of a row that could be the header and the rows above it.</summary>
    public HeaderLine From(int nearest) => Best(grid, nearest);

    /// <summary>Whether a row has about one cell for each column.</summary>
    public bool CouldName(int row)
    {
        if (pattern.IsRule(row))
        {
            return false;
        }

        if (grid.Kind == GridKind.Aligned)
        {
            return pattern.Width - grid.Width(row) is 0 or 1;
        }

        // A lone cell over the first of two columns is a title, unless that column holds R's row names.
        int filled = Enumerable.Range(0, grid.Width(row)).Count(column => !grid[row, column].IsEmpty);
        return 2 * filled > pattern.FilledColumns
            || (grid[row, pattern.FirstColumn].IsEmpty && pattern.Measured is [_, ..] measured
                && measured.All(column => !grid[row, column].IsEmpty))
            || (filled == 1 && pattern.FilledColumns == 2 && grid[row, pattern.FirstColumn].IsEmpty)
            || (filled == 1 && pattern.FilledColumns == 2 && grid.Width(row) == 1 && CountsFromOne(row + 1));
    }

    private bool CountsFromOne(int row) => row < grid.RowCount && grid[row, 0] is [(byte)'1'];

    private HeaderLine? CommentAbove(int line)
    {
        if (grid.Comments is not { } comments)
        {
            return null;
        }

        int last = Enumerable.Range(0, comments.RowCount).LastOrDefault(row => comments.Line(row) < line, -1);
        return last >= 0 && CouldName(comments, last) ? Best(comments, last) with { Rival = 0 } : null;
    }

    private bool CouldName(Grid source, int row) => source == grid
        ? CouldName(row)
        : source.FilledWidth(row) == pattern.Width && (pattern.Width > 1 || !source[row, 0].Contains((byte)' '));

    private HeaderLine Best(Grid source, int nearest)
    {
        var best = new HeaderLine(source, nearest);
        for (int row = nearest - 1; row >= Math.Max(0, nearest - RivalReach); row--)
        {
            var upper = new HeaderLine(source, row);
            if (CouldName(source, row))
            {
                double lead = Lead(upper, best);
                bool isClose = Math.Abs(lead) < Close && pattern.Width > 1;
                best = lead > 0 ? upper with { Rival = isClose ? best.Line : 0 }
                    : isClose && best.Rival == 0 ? best with { Rival = upper.Line }
                    : best;
            }
            else if (source.Kind == GridKind.Aligned || source.Width(row) != pattern.Width)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>By how much the upper line is the likelier header.</summary>
    private double Lead(HeaderLine upper, HeaderLine lower)
    {
        bool upperHasLabel = Cell(upper, pattern.FirstColumn) != "";
        bool lowerHasLabel = Cell(lower, pattern.FirstColumn) != "";
        double lead = Share(upper) - Share(lower) + (TieBreak * Math.Sign(Span(upper) - Span(lower)));

        // Further up, 'Date' may as well begin a detail of the export.
        if (NamesTime(upper) && (upper.Row == lower.Row - 1 || !lowerHasLabel))
        {
            lead += NamedTime;
        }

        // Such a line leaves room above it for names over its units, but not for another name for the time.
        if (NamesTime(lower))
        {
            lead -= upperHasLabel && !NamesTime(upper) ? 2 * NamedTime : NamedTime;
        }

        // Blank lines part a header from what introduces it.
        return lower.Line - upper.Line > lower.Row - upper.Row ? lead - Close : lead;
    }

    private double Evidence(HeaderLine line) => Share(line) + (NamesTime(line) ? NamedTime : 0);

    // The share of the columns of values that get a name of their own. Cells beyond the table count against it.
    private double Share(HeaderLine line)
    {
        string[] all = Cells(line);
        if (all is [[.., ':'], .. var rest] && !Array.Exists(rest, cell => cell.EndsWith(':')))
        {
            return 0;
        }

        double names = pattern.Variables.Select(column => Cell(line, column)).Distinct()
            .Sum(cell => ColumnNames.Likeness(cell, cells));
        return names / (pattern.Variables.Length + Math.Max(0, all.Length - pattern.Width));
    }

    private int Span(HeaderLine line) => Math.Min(line.Source.FilledWidth(line.Row), pattern.Width);

    private bool NamesTime(HeaderLine line) => Array.Exists(Cells(line), TimeNames.IsTime)
        && cells.Count(line.Source, line.Row, CellKind.Time) == 0
        && (cells.Count(line.Source, line.Row, CellKind.Number) == 0 || pattern.Width > 2);

    private static string[] Cells(HeaderLine line) =>
        [.. Enumerable.Range(0, line.Source.FilledWidth(line.Row)).Select(cell => line.Source.Text(line.Row, cell))];

    private string Cell(HeaderLine line, int column) => pattern.Heading(line.Source, line.Row, column);
}
