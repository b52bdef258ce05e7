using System.Text;

namespace ModelHost.Data;

/// <summary>What a cell, or most of a column, holds.</summary>
internal enum CellKind
{
    Missing,
    Number,

    /// <summary>A date or time of day that is not also a number.</summary>
    Time,
    Text,
}

/// <summary>Tells what a cell holds.</summary>
/// <param name="markers">The user's own words for a missing value.</param>
internal sealed class CellClassifier(IReadOnlyList<string> markers)
{
    private static readonly string[] Words =
    [
        "NA", "N/A", "NaN", "-NaN", "NaT", "<NA>", "n.a.", "ND", "n.d.", "null", "none", "missing", "…", "–", "—",
        "not available", "no data",
    ];

    private readonly byte[][] missing = [.. Words.Concat(markers).Select(Encoding.UTF8.GetBytes)];

    /// <summary>#N/A, #DIV/0!, #NAME? and their translations.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'#', >= (byte)'A' and <= (byte)'Z', ..]
        && !cell.ContainsAnyInRange((byte)'a', (byte)'z')
        && (cell[^1] is (byte)'!' or (byte)'?' || (cell[1] == 'N' && cell.Length is 3 or 4));

    public CellKind Classify(ReadOnlySpan<byte> cell)
    {
        if (cell.ContainsAnyInRange((byte)'0', (byte)'9') || !Ascii.IsValid(cell))
        {
            if (NumberText.TryParse(cell, out _) || Multiples.IsEvident(cell))
            {
                return CellKind.Number;
            }

            if (DateText.IsTime(cell))
            {
                return CellKind.Time;
            }
        }

        return IsMissing(cell) ? CellKind.Missing
            : ValueFlags.Strip(cell) is var bare && bare.Length < cell.Length && NumberText.TryParse(bare, out _)
                ? CellKind.Number
            : CellKind.Text;
    }

    /// <summary>Whether a cell is a number or a time.</summary>
    public bool IsValue(ReadOnlySpan<byte> cell) => Classify(cell) is CellKind.Number or CellKind.Time;

    /// <summary>How many cells of a row are of a kind.</summary>
    public int Count(Grid grid, int row, CellKind kind) =>
        Enumerable.Range(0, grid.Width(row)).Count(column => Classify(grid[row, column]) == kind);

    /// <summary>How many cells of a row are numbers or times.</summary>
    public int CountValues(Grid grid, int row) =>
        Enumerable.Range(0, grid.Width(row)).Count(column => IsValue(grid[row, column]));

    public bool IsMissing(ReadOnlySpan<byte> cell)
    {
        if (!ValueFlags.Strip(cell).ContainsAnyExcept(".*-?:"u8) || IsSpreadsheetError(cell)
            || (cell is [(byte)':', (byte)' ', ..] && !cell.ContainsAnyInRange((byte)'0', (byte)'9')))
        {
            return true;
        }

        foreach (byte[] word in missing)
        {
            if (cell.SequenceEqual(word) || Ascii.EqualsIgnoreCase(cell, word))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What most of the cells that are not missing hold, in some rows of a column.</summary>
    public CellKind Classify(Grid grid, ReadOnlySpan<int> rows, int column)
    {
        int numbers = 0;
        int times = 0;
        int texts = 0;
        foreach (int row in rows)
        {
            CellKind kind = Classify(grid[row, column]);
            numbers += kind == CellKind.Number ? 1 : 0;
            times += kind == CellKind.Time ? 1 : 0;
            texts += kind == CellKind.Text ? 1 : 0;
        }

        return texts > numbers + times ? CellKind.Text
            : times > numbers ? CellKind.Time
            : numbers > 0 ? CellKind.Number
            : CellKind.Missing;
    }
}
