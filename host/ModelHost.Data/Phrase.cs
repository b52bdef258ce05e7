using System.Buffers;
using System.Globalization;

namespace ModelHost.Data;

/// <summary>Pieces of messages that read the same in every locale.</summary>
internal static class Phrase
{
    private const int LongestQuotation = 40;
    private const int LongestList = 6;

    private static readonly SearchValues<char> YamlMarks = SearchValues.Create(",:#[]{}'\"");

    public static string Of(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>"1 row", "12 rows".</summary>
    public static string Count(long count, string noun) => Of($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The user's text in quotes, cut short and without characters that a terminal would obey.</summary>
    public static string Quote(string text)
    {
        char[] shown = (text.Length > LongestQuotation ? text[..LongestQuotation] + "..." : text).ToCharArray();
        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = char.IsControl(shown[i]) ? ' ' : shown[i];
        }

        return $"'{new string(shown)}'";
    }

    /// <summary>"'a', 'b'", ending in "and 3 more" when there are many.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(LongestList).Select(Quote))
        + (names.Count > LongestList ? Of($" and {names.Count - LongestList:N0} more") : "");

    /// <summary>A key as a study would write it: "series: store", "series: [store, item]".</summary>
    public static string Setting(string key, IEnumerable<string> values)
    {
        string[] items = [.. values.Select(Yaml)];
        return items.Length == 1 ? $"{key}: {items[0]}" : $"{key}: [{string.Join(", ", items)}]";
    }

    private static string Yaml(string value) =>
        value.AsSpan().ContainsAny(YamlMarks) || value is "" or ['%' or '*' or '&' or '!' or '@' or '>' or '|', ..]
            ? $"'{value.Replace("'", "''", StringComparison.Ordinal)}'"
            : value;
}
