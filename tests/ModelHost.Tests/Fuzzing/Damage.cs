using System.Text;
using System.Text.RegularExpressions;

namespace ModelHost.Tests.Fuzzing;

/// <summary>The ways in which a file gets damaged, at random places.</summary>
internal static partial class Damage
{
    // The largest and the most negative numbers, in fixed widths and as variable-length integers.
    private static readonly byte[][] Extremes =
    [
        [0, 0, 0, 0], [0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x80],
        [0xFE, 0xFF, 0xFF, 0xFF, 0x07], [0xFE, 0xFF, 0xFF, 0x1F],
    ];

    private static readonly string[] Words =
    [
        "0", "-1", "1", "0.5", "99999", "2147483647", "-2147483648", "1e308", "1e-320", "99999999999999999999", "null",
        "true", "\"\"", "[]", "{}", "[null]", "[[]]", "\"NaN\"", "*a", "&a", "y(-1)", "1 to 0", "é",
    ];

    /// <summary>Flips a bit, writes an extreme number, or cuts, drops or repeats a stretch.</summary>
    public static byte[] ToBytes(byte[] file, Random random)
    {
        // Formats keep their directories at one end or the other.
        int at = random.Next(3) > 0 ? random.Next(file.Length) : random.Next(Math.Min(file.Length, 600));
        at = random.Next(2) == 0 ? at : file.Length - 1 - at;
        int end = Math.Min(file.Length, at + random.Next(1, 40));
        byte[] extreme = Extremes[random.Next(Extremes.Length)];
        return random.Next(10) switch
        {
            0 => file[..at],
            1 => [.. file[..at], .. file[end..]],
            2 => [.. file[..end], .. file[at..]],
            3 or 4 => [.. file[..at], .. extreme, .. file.Skip(at + extreme.Length)],
            _ => [.. file[..at], (byte)(file[at] ^ (1 << random.Next(8))), .. file[(at + 1)..]],
        };
    }

    /// <summary>Mostly replaces one word or number, which leaves the syntax whole and so reaches further.</summary>
    public static byte[] ToText(byte[] file, Random random)
    {
        if (random.Next(4) == 0)
        {
            return ToBytes(file, random);
        }

        // Most often a long list of numbers gets no more chances than a lone setting.
        string text = Encoding.UTF8.GetString(file);
        Match[] words = [.. Word().Matches(text).Cast<Match>()];
        Match[] starts = [.. words.Where((word, i) => i == 0 || !IsNumber(word) || !IsNumber(words[i - 1]))];
        Match[] candidates = random.Next(4) == 0 ? words : starts;
        Match chosen = candidates[random.Next(candidates.Length)];
        string other = random.Next(4) == 0 ? words[random.Next(words.Length)].Value : Words[random.Next(Words.Length)];
        return Encoding.UTF8.GetBytes(text.Remove(chosen.Index, chosen.Length).Insert(chosen.Index, other));
    }

    private static bool IsNumber(Match word) => char.IsAsciiDigit(word.Value[^1]);

    [GeneratedRegex("""("[^"\n]*"|[\w.-]+)""")]
    private static partial Regex Word();
}
