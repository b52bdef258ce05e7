using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;

namespace ModelHost.Data;

/// <summary>What stands between the whole and the fractional part of a number.</summary>
internal enum DecimalMark : byte
{
    Point = (byte)'.',
    Comma = (byte)',',
}

/// <summary>Reads a finite number as programs, spreadsheets and accountants write it.</summary>
internal static class NumberText
{
    private const int Longest = 80;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool TryParse(ReadOnlySpan<byte> cell, DecimalMark mark, out double value) =>
        TryParseShort(cell, mark, out value)
        || (mark == DecimalMark.Point && TryParsePlain(cell, out value))
        || TryParseFormatted(cell, mark, out value);

    /// <summary>Reads a number with either mark, preferring the point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<byte> cell, out double value) =>
        TryParse(cell, DecimalMark.Point, out value) || TryParse(cell, DecimalMark.Comma, out value);

    // Fifteen digits and their power of ten are both exact, so one division rounds correctly.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseShort(ReadOnlySpan<byte> cell, DecimalMark mark, out double value)
    {
        value = 0;
        bool negative = cell is [(byte)'-', ..];
        ReadOnlySpan<byte> digits = negative ? cell[1..] : cell;
        if (digits.Length is 0 or > 15)
        {
            return false;
        }

        long whole = 0;
        int decimals = -1;
        for (int i = 0; i < digits.Length; i++)
        {
            if (char.IsAsciiDigit((char)digits[i]))
            {
                whole = (10 * whole) + (digits[i] - '0');
            }
            else if (digits[i] == (byte)mark && decimals < 0 && digits.Length > 1)
            {
                decimals = digits.Length - 1 - i;
            }
            else
            {
                return false;
            }
        }

        value = (negative ? -whole : whole) / PowersOfTen[Math.Max(decimals, 0)];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParsePlain(ReadOnlySpan<byte> cell, out double value) =>
        Utf8Parser.TryParse(cell, out value, out int used) && used == cell.Length && double.IsFinite(value);

    private static bool TryParseFormatted(ReadOnlySpan<byte> cell, DecimalMark mark, out double value)
    {
        value = 0;
        if (cell.Length > Longest)
        {
            return false;
        }

        Span<byte> buffer = stackalloc byte[Longest];
        Span<byte> text = buffer[..ToAscii(cell, buffer)].Trim((byte)' ');
        bool negative = text is [(byte)'(', .., (byte)')'] or [_, .., (byte)'-'];
        if (negative)
        {
            text = text[^1] == ')' ? text[1..^1] : text[..^1];
        }

        if (!TryUngroup(ref text, mark) || !TryParsePlain(text, out value) || (negative && value < 0))
        {
            return false;
        }

        // Adding zero turns -0 into 0.
        value = (negative ? -value : value) + 0.0;
        return true;
    }

    // Drops a currency or per cent sign next to the digits, and gives every other variant character its plain form.
    private static int ToAscii(ReadOnlySpan<byte> cell, Span<byte> ascii)
    {
        int length = 0;
        while (!cell.IsEmpty)
        {
            Rune.DecodeFromUtf8(cell, out Rune rune, out int size);
            cell = cell[size..];
            bool outside = cell.IsEmpty || !ascii[..length].ContainsAnyInRange((byte)'0', (byte)'9');
            if (outside && rune.Value is '$' or '€' or '£' or '¥' or '%')
            {
                continue;
            }

            ascii[length++] = (byte)(rune.Value switch
            {
                '−' or '–' => '-',
                '’' => '\'',
                '\u00A0' or '\u2009' or '\u202F' => ' ',
                'D' or 'd' when cell is [(byte)'+' or (byte)'-', ..] => 'E',
                >= '０' and <= '９' or '．' or '－' => rune.Value - '０' + '0',
                < 128 => rune.Value,
                _ => '?',
            });
        }

        return length;
    }

    // Removes thousands separators, which must stand before groups of three digits, and makes the mark a point.
    private static bool TryUngroup(ref Span<byte> text, DecimalMark mark)
    {
        byte otherMark = mark == DecimalMark.Point ? (byte)',' : (byte)'.';
        int first = text is [(byte)'-' or (byte)'+', ..] ? 1 : 0;
        int end = text.IndexOf((byte)mark) is >= 0 and int fraction ? fraction : text.Length;
        int length = 0;
        int previous = -1;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] != otherMark && text[i] is not ((byte)' ' or (byte)'\''))
            {
                text[length++] = text[i] == (byte)mark ? (byte)'.' : text[i];
                continue;
            }

            bool placed = previous < 0 ? i - first is >= 1 and <= 3 && text[first] != '0' : i - previous == 4;
            if (!placed || i >= end)
            {
                return false;
            }

            previous = i;
        }

        text = text[..length];
        return previous < 0 || end - previous == 4;
    }
}
