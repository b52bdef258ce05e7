using System.Runtime.CompilerServices;

namespace ModelHost.Data;

/// <summary>
/// Splits text into a grid. Quotes follow RFC 4180, but a quote that does not enclose a whole cell is plain text, so
/// that one in a title cannot swallow the table. CSV libraries allow neither that nor runs of spaces as a delimiter.
/// </summary>
internal ref struct TextSplitter(byte[] source, byte delimiter, ReadContext context)
{
    /// <summary>As a delimiter: any run of spaces and tabs.</summary>
    public const byte Spaces = (byte)' ';

    /// <summary>As a delimiter: each line is one cell.</summary>
    public const byte None = 0;

    private const byte Quote = (byte)'"';

    // Comments may name the columns if they stand among so many rows, and among the last few of a run.
    private const int RowsWithComments = 200, LastComments = 3;

    private readonly ReadOnlySpan<byte> text = source;
    private int position;
    private int line = 1;

    private readonly bool AtLineEnd => position == text.Length || text[position] is (byte)'\n' or (byte)'\r';

    private readonly GridKind Kind => delimiter == Spaces ? GridKind.Aligned : GridKind.Delimited;

    /// <summary>Splits the whole text, below its first <paramref name="skip"/> lines.</summary>
    public Grid Split(int skip)
    {
        int rows = text.Count((byte)'\n') + 1;
        int cells = rows + (delimiter == Spaces ? rows : text.Count(delimiter));
        return Fill(new Grid(Kind, context, source, rows, cells) { Delimiter = delimiter }, skip, int.MaxValue);
    }

    /// <summary>Splits only the first rows.</summary>
    public Grid Preview(int skip, int rows) => Fill(new Grid(Kind, context, source), skip, rows);

    private Grid Fill(Grid grid, int skip, int rows)
    {
        List<(int Line, byte[] Text)> comments = [];
        while (position < text.Length && grid.RowCount < rows)
        {
            SkipPadding();
            if (line <= skip)
            {
                RestOfLine();
            }
            else if (!AtLineEnd && text[position] is (byte)'#' or (byte)'%' && AtComment())
            {
                ReadOnlySpan<byte> rest = RestOfLine().TrimStart("#% "u8);
                if (grid.RowCount < RowsWithComments && !rest.IsEmpty)
                {
                    int above = grid.RowCount == 0 ? 0 : grid.Line(grid.RowCount - 1);
                    comments.Add((line, [.. rest]));
                    if (comments.Count > LastComments && comments[^(LastComments + 1)].Line > above)
                    {
                        comments.RemoveAt(comments.Count - LastComments - 1);
                    }
                }
            }
            else
            {
                ReadRow(grid);
            }

            position += text[position..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1;
            line++;
        }

        grid.Comments = comments.Count == 0 ? null : Split(comments);
        return grid;
    }

    private readonly Grid Split(List<(int Line, byte[] Text)> comments)
    {
        var grid = new Grid(Kind, context);
        foreach ((int number, byte[] comment) in comments)
        {
            var splitter = new TextSplitter(comment, delimiter, context) { line = number };
            splitter.SkipPadding();
            splitter.ReadRow(grid);
        }

        return grid;
    }

    private void ReadRow(Grid grid)
    {
        int firstLine = line;
        while (true)
        {
            if (AtLineEnd || text[position] != Quote || !TryReadQuoted(grid))
            {
                grid.Add(ReadPlain());
            }

            if (AtLineEnd)
            {
                break;
            }

            position += delimiter == Spaces ? 0 : 1;
            SkipPadding();
            if (delimiter == Spaces && AtLineEnd)
            {
                break;
            }
        }

        grid.EndRow(firstLine);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> ReadPlain()
    {
        ReadOnlySpan<byte> rest = text[position..];
        int length = delimiter == Spaces
            ? rest.IndexOfAny(" \t\r\n"u8)
            : rest.IndexOfAny(delimiter, (byte)'\r', (byte)'\n');
        length = length < 0 ? rest.Length : length;
        position += length;
        return rest[..length];
    }

    private bool TryReadQuoted(Grid grid)
    {
        int opening = position;
        int closing = ClosingQuote(opening);
        if (closing < 0)
        {
            return false;
        }

        position = closing + 1;
        SkipPadding();
        if (!AtLineEnd && (delimiter == Spaces ? position == closing + 1 : text[position] != delimiter))
        {
            position = opening;
            return false;
        }

        // pandas writes a missing value in a lone column as "", to tell it from a blank line.
        ReadOnlySpan<byte> cell = text[(opening + 1)..closing];
        grid.Add(cell.IsEmpty && delimiter == None ? "NA"u8 : cell.Contains(Quote) ? Unescape(cell) : cell);
        line += cell.Count((byte)'\n');
        return true;
    }

    private readonly int ClosingQuote(int opening)
    {
        int next = opening + 1;
        while (text[next..].IndexOf(Quote) is >= 0 and int distance)
        {
            next += distance + 1;
            if (next == text.Length || text[next] != Quote)
            {
                return next - 1;
            }

            next++;
        }

        return -1;
    }

    private static ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> cell)
    {
        byte[] plain = new byte[cell.Length];
        int length = 0;
        for (int i = 0; i < cell.Length; i += cell[i] == Quote ? 2 : 1)
        {
            plain[length++] = cell[i];
        }

        return plain.AsSpan(0, length);
    }

    // A spreadsheet error, such as #N/A, also starts with the comment mark.
    private bool AtComment()
    {
        int start = position;
        ReadOnlySpan<byte> cell = ReadPlain();
        position = start;
        return !CellClassifier.IsSpreadsheetError(cell);
    }

    private ReadOnlySpan<byte> RestOfLine()
    {
        int start = position;
        while (!AtLineEnd)
        {
            position++;
        }

        return text[start..position];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipPadding()
    {
        while (position < text.Length && (text[position] == ' ' || (text[position] == '\t' && delimiter != '\t')))
        {
            position++;
        }
    }
}
