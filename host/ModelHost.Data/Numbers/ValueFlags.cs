using System.Buffers;
using System.Text;

namespace ModelHost.Data;

/// <summary>The marks with which agencies qualify a value: 92.4#, 13.1*, 7.2 p, 4.1(P), 8 Provisional.</summary>
internal static class ValueFlags
{
    private const int LongestCode = 4;

    // The codes of Eurostat and SDMX, less k, m and B, which more often multiply the number.
    private static readonly SearchValues<byte> CodeLetters = SearchValues.Create("bcdefinprsuzAEFPR"u8);

    private static readonly SearchValues<byte> Letters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"u8);

    private static readonly string[] Words =
        ["provisional", "prov", "preliminary", "prelim", "estimated", "estimate", "est", "revised", "rev"];

    /// <summary>The cell without the flags at its end.</summary>
    public static ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> cell)
    {
        while (LengthOfLast(cell) is > 0 and int length && length < cell.Length)
        {
            cell = cell[..^length].TrimEnd((byte)' ');
        }

        return cell;
    }

    /// <summary>Whether a cell is a flag that has been split from its number.</summary>
    public static bool IsFlag(ReadOnlySpan<byte> cell) => !cell.IsEmpty && LengthOfLast(cell) == cell.Length
        && !NumberText.TryParse(cell, out _);

    /// <summary>Whether a cell is a flag spelled out, such as Provisional.</summary>
    public static bool IsWord(ReadOnlySpan<byte> cell)
    {
        foreach (string word in Words)
        {
            if (Ascii.EqualsIgnoreCase(cell, word))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a cell says that its number is withheld: X, [x], [c], (D), (NA).</summary>
    public static bool IsWithheld(ReadOnlySpan<byte> cell) => cell switch
    {
        [(byte)'X' or (byte)'x'] => true,
        [(byte)'[' or (byte)'(', .. var code, (byte)']' or (byte)')'] =>
            code.Length is 1 or 2 && !code.ContainsAnyExcept(Letters),
        _ => false,
    };

    private static int LengthOfLast(ReadOnlySpan<byte> cell) => cell switch
    {
        [] or [.., >= (byte)'0' and <= (byte)'9'] => 0,
        [.., (byte)'*' or (byte)'#'] => 1,
        [.., (byte)')' or (byte)']'] => LengthOfBracket(cell),
        _ when cell.EndsWith("†"u8) || cell.EndsWith("‡"u8) => "†"u8.Length,
        _ => LengthOfLetters(cell),
    };

    private static int LengthOfBracket(ReadOnlySpan<byte> cell)
    {
        int opening = cell.LastIndexOfAny((byte)'(', (byte)'[');
        ReadOnlySpan<byte> inner = opening < 0 ? [] : cell[(opening + 1)..^1];
        bool isCode = inner.Length is > 0 and <= LongestCode
            && (!inner.ContainsAnyExcept(Letters) || !inner.ContainsAnyExceptInRange((byte)'0', (byte)'9'));
        return isCode || IsWord(inner) ? cell.Length - opening : 0;
    }

    private static int LengthOfLetters(ReadOnlySpan<byte> cell)
    {
        int start = cell.LastIndexOfAnyExcept(Letters) + 1;
        ReadOnlySpan<byte> letters = cell[start..];
        bool isCode = start == 0 || cell[start - 1] is (byte)' ' or (byte)':'
            ? letters.Length <= LongestCode && !letters.ContainsAnyExcept(CodeLetters) && !letters.SequenceEqual("bn"u8)
            : letters is [byte only] && "eprEPR"u8.Contains(only);
        return isCode || IsWord(letters) ? letters.Length : 0;
    }
}
