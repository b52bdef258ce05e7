namespace ModelHost.Data;

/// <summary>Picks the row of column names from the titles, group names and units above the data.</summary>
internal sealed class HeaderFinder(Grid grid, RowPattern pattern)
{
    private const int Reach = 6;

    private static readonly string[] Units =
    [
        "unit", "units", "m", "mm", "cm", "km", "ft", "kg", "g", "s", "h", "c", "k", "degc", "deg", "hpa", "pa", "ppm",
        "kw", "mw", "kwh", "mwh", "usd", "eur", "gbp", "percent", "count", "number", "utc", "-",
    ];

    /// <summary>The header of the data that start at row <paramref name="top"/>, or -1.</summary>
    public int Above(int top)
    {
        int header = -1;
        for (int row = top - 1; row >= Math.Max(0, top - Reach); row--)
        {
            if (CouldName(row) && (header < 0 || Describes(header, row)))
            {
                header = row;
            }
            else if (header >= 0)
            {
                break;
            }
        }

        return header;
    }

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
        int filled = Filled(row).Count;
        return 2 * filled > pattern.FilledColumns
            || (filled == 1 && pattern.FilledColumns == 2 && grid[row, pattern.FirstColumn].IsEmpty)
            || (filled == 1 && pattern.FilledColumns == 2 && grid.Width(row) == 1 && CountsFromOne(row + 1));
    }

    private bool CountsFromOne(int row) => row < grid.RowCount && grid[row, 0] is [(byte)'1'];

    // Whether the lower row gives units or the like for the names in the upper one.
    private bool Describes(int lower, int upper)
    {
        List<string> cells = Filled(lower);
        List<string> names = Filled(upper);
        if (names.Count < cells.Count || grid.Line(lower) != grid.Line(upper) + 1 || names[0].EndsWith(':'))
        {
            return false;
        }

        bool namesTime = names.Exists(TimeNames.IsTime);
        if (namesTime != cells.Exists(TimeNames.IsTime))
        {
            return namesTime;
        }

        return 2 * cells.Count(IsUnit) >= cells.Count || cells.Distinct().Count() < names.Distinct().Count() - 1;
    }

    private static bool IsUnit(string cell) =>
        cell[0] is '(' or '[' || cell.AsSpan().ContainsAny("/%°²³") || Units.Contains(cell.ToLowerInvariant());

    private List<string> Filled(int row)
    {
        List<string> cells = [];
        for (int column = 0; column < grid.Width(row); column++)
        {
            cells.Add(grid.Text(row, column));
        }

        cells.RemoveAll(string.IsNullOrEmpty);
        return cells;
    }
}
