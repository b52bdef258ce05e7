namespace ModelHost.Data;

/// <summary>What a typical row of data looks like, which tells data from titles, headers and footers.</summary>
internal sealed class RowPattern
{
    private readonly Grid grid;
    private readonly CellClassifier cells;
    private readonly CellKind[] kinds;

    // The column that best shows whether a row is data: the first of times, else the first of numbers.
    private readonly int key;

    // Whether that column holds years or dates.
    private readonly bool isDated;

    private RowPattern(Grid grid, CellClassifier cells, int[] typical)
    {
        this.grid = grid;
        this.cells = cells;
        kinds = new CellKind[grid.Width(typical[0])];
        for (int column = 0; column < kinds.Length; column++)
        {
            kinds[column] = cells.Classify(grid, typical, column);
            FirstColumn += FirstColumn == column && kinds[column] == CellKind.Missing ? 1 : 0;
            FilledColumns += kinds[column] == CellKind.Missing ? 0 : 1;
            FilledWidth = kinds[column] == CellKind.Missing ? FilledWidth : column + 1;
        }

        key = 0;
        for (int column = kinds.Length - 1; column >= 0; column--)
        {
            bool better = kinds[column] == CellKind.Time || kinds[key] != CellKind.Time;
            key = IsValue(kinds[column]) && better ? column : key;
        }

        isDated = Array.TrueForAll(typical, row => DateText.IsDate(grid[row, key]) || !HasKey(row));
        int[] others = [.. Enumerable.Range(0, Width).Where(one => one != key && kinds[one] != CellKind.Missing)];
        Measured = Array.FindAll(others, column => kinds[column] == CellKind.Number);
        Variables = Measured.Length > 0 ? others : [key];
    }

    public int Width => kinds.Length;

    /// <summary>The width without the columns at the end that seem to be empty.</summary>
    public int FilledWidth { get; }

    /// <summary>How many columns are not empty.</summary>
    public int FilledColumns { get; }

    /// <summary>The first column that is not empty.</summary>
    public int FirstColumn { get; }

    /// <summary>The columns of numbers, apart from the time.</summary>
    public int[] Measured { get; }

    /// <summary>The columns that need a name: all that are not empty, apart from the time.</summary>
    public int[] Variables { get; }

    /// <summary>The pattern of most rows in a range, or null if none has a number or a time.</summary>
    public static RowPattern? Of(Grid grid, CellClassifier cells, int first, int end)
    {
        List<int> rows = [.. InputTable.Sample(first, end)];
        rows.RemoveAll(row => !HasValue(grid, cells, row));
        for (int row = first; row < end && rows.Count == 0; row++)
        {
            rows.AddRange(HasValue(grid, cells, row) ? [row] : []);
        }

        int[] votes = new int[DataLimits.Columns + 1];
        int width = 0;
        foreach (int row in rows)
        {
            width = ++votes[grid.Width(row)] >= votes[width] ? grid.Width(row) : width;
        }

        rows.RemoveAll(row => grid.Width(row) != width);
        return rows.Count == 0 ? null : new RowPattern(grid, cells, [.. rows]);
    }

    /// <summary>Whether every cell of a row is what its column calls for.</summary>
    public bool Fits(int row)
    {
        for (int column = 0; column < Width; column++)
        {
            CellKind kind = Kind(row, column);
            if (IsValue(kinds[column]) && kind != kinds[column] && kind != CellKind.Missing)
            {
                return false;
            }
        }

        return HasKey(row)
            && (grid.Kind == GridKind.Aligned ? grid.Width(row) == Width : grid.FilledWidth(row) <= Width);
    }

    /// <summary>Whether a row could be data, though perhaps with holes or a slip.</summary>
    public bool Resembles(int row)
    {
        if (grid.Kind == GridKind.Aligned && grid.Width(row) != Width)
        {
            return false;
        }

        bool words = false;
        for (int column = 0; column < Width; column++)
        {
            CellKind kind = Kind(row, column);
            if (IsValue(kind) && kind == kinds[column])
            {
                return true;
            }

            words |= kind != CellKind.Missing;
        }

        return !words && !IsRule(row);
    }

    public bool HasKey(int row) => IsValue(Kind(row, key));

    /// <summary>Whether a row of aligned text begins as the data do and has no words, but lacks cells.</summary>
    public bool IsShortData(int row) =>
        grid.Kind == GridKind.Aligned && grid.Width(row) < Width && grid.Width(row) > 1 && HasKey(row)
        && (!isDated || DateText.IsDate(grid[row, key])) && cells.Count(grid, row, CellKind.Text) == 0;

    /// <summary>Whether a row has words where the numbers belong, and no number there.</summary>
    public bool IsRemark(int row) =>
        !HasMeasurement(row) && Array.Exists(Measured, column => Kind(row, column) == CellKind.Text);

    /// <summary>Whether a row has a name such as 'date' where the time belongs.</summary>
    public bool NamesKey(int row) => TimeNames.IsTime(grid.Text(row, key));

    /// <summary>What a header calls a column. R's write.table gives its row names no heading.</summary>
    public string Heading(Grid source, int row, int column)
    {
        int shift = source.Width(row) == FilledWidth - 1 && !source[row, 0].IsEmpty ? 1 : 0;
        return column < shift ? "" : source.Text(row, column - shift).Replace("\r", "").Replace('\n', ' ');
    }

    /// <summary>Whether a row at the end is a note or a total rather than data.</summary>
    public bool IsFooter(int row)
    {
        if (grid.Kind == GridKind.Aligned && grid.Width(row) != Width)
        {
            // The last year of a table of months is often unfinished.
            return grid.Width(row) == 1 || !HasKey(row) || Kind(row, 1) == CellKind.Text;
        }

        // A legend explains a mark or a number: ':,not available'.
        if (isDated && Measured.Length > 0 && !HasMeasurement(row) && !DateText.IsDate(grid[row, key]))
        {
            return true;
        }

        if (HasKey(row) || !Resembles(row))
        {
            return !HasKey(row);
        }

        // A mistyped time still has digits, and must be reported rather than dropped.
        return Kind(row, key) == CellKind.Text
            ? !grid[row, key].ContainsAnyInRange((byte)'0', (byte)'9')
            : key > 0 && grid.Text(row, 0).StartsWith("total", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Whether a row of several cells has nothing in them but single dashes.</summary>
    public bool IsDashes(int row) =>
        Width > 1 && Enumerable.Range(0, Width).All(column => grid[row, column] is [] or [(byte)'-']);

    /// <summary>Whether a row is a line drawn with dashes or the like.</summary>
    public bool IsRule(int row) =>
        grid[row, grid.FilledWidth(row) - 1] is { Length: >= 3 } cell && cell.Trim("-=_:+ "u8).IsEmpty;

    private static bool IsValue(CellKind kind) => kind is CellKind.Number or CellKind.Time;

    private static bool HasValue(Grid grid, CellClassifier cells, int row)
    {
        int column = 0;
        while (column < grid.Width(row) && !IsValue(cells.Classify(grid[row, column])))
        {
            column++;
        }

        return column < grid.Width(row);
    }

    private bool HasMeasurement(int row) => Array.Exists(Measured, column => Kind(row, column) == CellKind.Number);

    private CellKind Kind(int row, int column) => cells.Classify(grid[row, column]);
}
