using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ModelHost.Data;

/// <summary>Where a grid came from, which decides what a short or long row means.</summary>
internal enum GridKind
{
    /// <summary>Text with a delimiter. A short row ends in empty cells.</summary>
    Delimited,

    /// <summary>Text split at white space. A cell cannot be empty, so a short row is ambiguous.</summary>
    Aligned,

    /// <summary>A sheet, whose rows may have any length.</summary>
    Sheet,

    /// <summary>A row of names, then nothing but data.</summary>
    Records,
}

/// <summary>
/// The rows of a file that are not blank, as trimmed UTF-8 cells. A cell that stands in <paramref name="source"/> as it
/// is takes only its offsets, and any other is copied. The counts of rows and cells are the room to start with.
/// </summary>
internal sealed class Grid(GridKind kind, ReadContext context, byte[]? source = null, int rows = 0, int cells = 0)
{
    private readonly byte[] source = source ?? [];

    // Two numbers for each cell: its start, which is complemented if it is among the copies, and its length.
    private readonly List<int> extents = new(2 * Math.Min(cells, DataLimits.Cells));
    private readonly List<int> rowStarts = new(Math.Min(rows, DataLimits.Rows) + 1) { 0 };
    private readonly List<int> lines = new(Math.Min(rows, DataLimits.Rows));
    private byte[] copies = [];
    private int copied;
    private bool rowIsBlank = true;
    private bool rowHasNumber;

    public GridKind Kind => kind;

    public int RowCount => lines.Count;

    /// <summary>The most cells that any row has had.</summary>
    public int GreatestWidth { get; private set; }

    /// <summary>The last row with no cell that starts and ends as a number does, or -1.</summary>
    public int LastRowOfWords { get; private set; } = -1;

    /// <summary>The last lines of each comment among the first rows, which may name the columns.</summary>
    public Grid? Comments { get; set; }

    /// <summary>Why each of the columns that are named here could not be read. Their cells are empty.</summary>
    public Dictionary<string, string> UnreadableColumns { get; } = [];

    /// <summary>The byte between cells, in a delimited grid.</summary>
    public byte Delimiter { get; init; }

    /// <summary>A cell, which is empty beyond the end of its row.</summary>
    public ReadOnlySpan<byte> this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int cell = rowStarts[row] + (2 * column);
            if (cell >= rowStarts[row + 1])
            {
                return default;
            }

            (int start, int length) = (extents[cell], extents[cell + 1]);
            return new ReadOnlySpan<byte>(start < 0 ? copies : source, start < 0 ? ~start : start, length);
        }
    }

    public string Text(int row, int column) => Encoding.UTF8.GetString(this[row, column]);

    /// <summary>The characters of its line that a cell takes up, or null if the cell was copied.</summary>
    public (int Start, int End)? Extent(int row, int column)
    {
        if (!source.Overlaps(this[row, column], out int start))
        {
            return null;
        }

        int lineStart = source.AsSpan(0, start).LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
        int before = Encoding.UTF8.GetCharCount(source, lineStart, start - lineStart);
        return (before, before + Encoding.UTF8.GetCharCount(this[row, column]));
    }

    public int Line(int row) => lines[row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Width(int row) => (rowStarts[row + 1] - rowStarts[row]) / 2;

    /// <summary>The width of a row without the empty cells at its end.</summary>
    public int FilledWidth(int row)
    {
        int width = Width(row);
        while (this[row, width - 1].IsEmpty)
        {
            width--;
        }

        return width;
    }

    /// <summary>An empty grid of the same kind, which takes this one's cells without copying their text.</summary>
    public Grid CreateEmpty() => new(kind, context, source) { Delimiter = Delimiter, Comments = Comments };

    /// <summary>Forgets all but the first rows.</summary>
    public void Truncate(int count)
    {
        count = Math.Clamp(count, 0, RowCount);
        extents.RemoveRange(rowStarts[count], extents.Count - rowStarts[count]);
        rowStarts.RemoveRange(count + 1, RowCount - count);
        lines.RemoveRange(count, RowCount - count);
    }

    /// <summary>Adds the cells of a row of another grid, from one column on.</summary>
    public void AddRest(Grid other, int row, int first)
    {
        for (int column = first; column < other.Width(row); column++)
        {
            Add(other[row, column]);
        }
    }

    /// <summary>Adds the same cell as the row above has in this place.</summary>
    public void AddSameAsAbove()
    {
        int above = rowStarts[^2] + extents.Count - rowStarts[^1];
        extents.Add(extents[above]);
        extents.Add(extents[above + 1]);
        rowIsBlank &= extents[^1] == 0;
    }

    /// <summary>Adds a cell to the row being built.</summary>
    public void Add(ReadOnlySpan<byte> cell)
    {
        if (!cell.IsEmpty && (cell[0] is <= (byte)' ' or > 127 || cell[^1] is <= (byte)' ' or > 127))
        {
            cell = Trim(cell);
        }

        extents.Add(source.Overlaps(cell, out int start) ? start : ~Copy(cell));
        extents.Add(cell.Length);
        rowIsBlank &= cell.IsEmpty;
        rowHasNumber = rowHasNumber
            || (cell is [>= (byte)'-' and <= (byte)'9', ..] && char.IsAsciiDigit((char)cell[^1]));
        if (extents.Count - rowStarts[^1] > 2 * DataLimits.Columns)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Columns, "columns");
        }
    }

    /// <summary>Adds a typed cell as text that reads back to the same value.</summary>
    public void AddValue(object? value)
    {
        Span<byte> buffer = stackalloc byte[64];
        switch (value)
        {
            case null:
                Add([]);
                break;
            case bool flag:
                Add(flag ? "1"u8 : "0"u8);
                break;
            case DateTime or DateTimeOffset:
                Add(Format(value, "yyyy-MM-ddTHH:mm:ss.FFFFK", buffer));
                break;
            case DateOnly or TimeOnly:
                Add(Format(value, "O", buffer));
                break;
            case double or float or decimal:
                Span<byte> number = Format(value, null, buffer);
                number.Replace((byte)'.', (byte)(context.Mark ?? DecimalMark.Point));
                Add(number);
                break;
            default:
                Add(Encoding.UTF8.GetBytes(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""));
                break;
        }
    }

    /// <summary>Ends the row being built, and forgets it if it is blank.</summary>
    public void EndRow(int line)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (rowIsBlank)
        {
            extents.RemoveRange(rowStarts[^1], extents.Count - rowStarts[^1]);
            return;
        }

        LastRowOfWords = rowHasNumber ? LastRowOfWords : RowCount;
        (rowIsBlank, rowHasNumber) = (true, false);
        GreatestWidth = Math.Max(GreatestWidth, (extents.Count - rowStarts[^1]) / 2);
        rowStarts.Add(extents.Count);
        lines.Add(line);
        if (lines.Count > DataLimits.Rows || extents.Count > 2 * DataLimits.Cells)
        {
            throw lines.Count > DataLimits.Rows
                ? DataLimits.Exceeded(context.At(line), DataLimits.Rows, "rows")
                : DataLimits.Exceeded(context.At(line), DataLimits.Cells, "cells");
        }
    }

    private static Span<byte> Format(object value, string? format, Span<byte> buffer)
    {
        ((IUtf8SpanFormattable)value).TryFormat(buffer, out int written, format, CultureInfo.InvariantCulture);
        return buffer[..written];
    }

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        while (Rune.DecodeFromUtf8(cell, out Rune first, out int size) == OperationStatus.Done && IsPadding(first))
        {
            cell = cell[size..];
        }

        while (Rune.DecodeLastFromUtf8(cell, out Rune last, out int size) == OperationStatus.Done && IsPadding(last))
        {
            cell = cell[..^size];
        }

        return cell;
    }

    // Besides white space: the zero-width space, a stray byte-order mark and the DOS end-of-file mark.
    private static bool IsPadding(Rune rune) => Rune.IsWhiteSpace(rune) || rune.Value is 0x200B or 0xFEFF or 0x1A;

    private int Copy(ReadOnlySpan<byte> cell)
    {
        long needed = (long)copied + cell.Length;
        if (needed > DataLimits.Bytes)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Bytes, "bytes when unpacked");
        }

        if (needed > copies.Length)
        {
            Array.Resize(ref copies, (int)Math.Min(2 * needed, DataLimits.Bytes));
        }

        cell.CopyTo(copies.AsSpan(copied));
        copied += cell.Length;
        return copied - cell.Length;
    }
}
