using System.Buffers;

namespace ModelHost.Data;

/// <summary>Columns of fixed width in which a minus sign takes the last space, as in NOAA's 23.4-0.4.</summary>
internal sealed class JoinedNumbers : ILayout
{
    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789.-"u8);

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        if (grid.Kind != GridKind.Aligned || !HasShortenedRow(grid))
        {
            return null;
        }

        Grid parted = grid.CreateEmpty();
        for (int row = 0; row < grid.RowCount; row++)
        {
            for (int column = 0; column < grid.Width(row); column++)
            {
                ReadOnlySpan<byte> cell = grid[row, column];
                while (IsJoined(cell))
                {
                    parted.Add(cell[..LengthOfFirst(cell)]);
                    cell = cell[LengthOfFirst(cell)..];
                }

                parted.Add(cell);
            }

            parted.EndRow(grid.Line(row));
        }

        return new TableDraft(parted, context);
    }

    // A column of ranges, such as 1.5-2.5, leaves all rows equally long.
    private static bool HasShortenedRow(Grid grid)
    {
        for (int row = 1; row < grid.RowCount; row++)
        {
            if (grid.Width(row) != grid.Width(row - 1) && Joins(grid, row) != Joins(grid, row - 1)
                && grid.Width(row) + Joins(grid, row) == grid.Width(row - 1) + Joins(grid, row - 1)
                && grid[row - 1, 0].ContainsAnyInRange((byte)'0', (byte)'9'))
            {
                return true;
            }
        }

        return false;
    }

    private static int Joins(Grid grid, int row) => Enumerable.Range(0, grid.Width(row))
        .Sum(column => IsJoined(grid[row, column]) ? grid[row, column][1..].Count((byte)'-') : 0);

    // The point after the sign tells such a cell from a date.
    private static bool IsJoined(ReadOnlySpan<byte> cell) =>
        !cell.ContainsAnyExcept(NumberBytes) && cell.Length > 1 && LengthOfFirst(cell) is > 0 and int length
        && cell[length..].Contains((byte)'.') && NumberText.TryParse(cell[..length], DecimalMark.Point, out _);

    private static int LengthOfFirst(ReadOnlySpan<byte> cell) => cell[1..].IndexOf((byte)'-') + 1;
}
