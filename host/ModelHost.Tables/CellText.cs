using System.Buffers;
using System.Globalization;
using System.Text.Json;
using nietras.SeparatedValues;

namespace ModelHost.Tables;

/// <summary>How values look in the cells of a CSV file.</summary>
internal static class CellText
{
    private static readonly SearchValues<char> Quotable = SearchValues.Create(",;\"\r\n\t");

    /// <summary>The word for a member of an enumeration: <c>not-shown</c> for <c>NotShown</c>.</summary>
    public static string Word(string member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member);

    /// <inheritdoc cref="Word(string)"/>
    public static string Word(Enum member) => Word(member.ToString());

    /// <summary>A text as a CSV cell that a spreadsheet will not run.</summary>
    public static string Escape(string text)
    {
        bool runsInExcel = text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..]
            && !(double.TryParse(
                text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number));
        text = runsInExcel ? $"'{text}" : text;
        return text.AsSpan().ContainsAny(Quotable)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <summary>Undoes the apostrophe that keeps a spreadsheet from running a cell.</summary>
    public static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> cell) => cell is ['\'', ..] ? cell[1..] : cell;

    public static bool TryNumber(SepReader.Col cell, out double number) =>
        cell.TryParse(out number) && !cell.Span.IsEmpty;

    /// <exception cref="FormatException">The cell holds no number.</exception>
    public static double Number(SepReader.Col cell) =>
        TryNumber(cell, out double number) ? number : throw new FormatException();

    /// <exception cref="FormatException">The cell is not empty, and holds no number.</exception>
    public static double? OptionalNumber(SepReader.Col cell) => cell.Span.IsEmpty ? null : Number(cell);
}
