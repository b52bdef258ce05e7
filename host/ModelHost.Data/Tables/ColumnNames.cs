using System.Text;
using System.Text.RegularExpressions;

namespace ModelHost.Data;

/// <summary>Tells the name of a column from what else stands above a table.</summary>
internal static partial class ColumnNames
{
    // A column may be called 'count' or '101', so a unit or a number is some evidence.
    private const double Slight = 0.25;

    private static readonly HashSet<string> Units = new(
        ("unit units in per m mm cm km ft kg g s h c k deg degc degf hpa pa ppm w kw mw kwh mwh volts "
            + "usd eur gbp percent prozent count number anzahl thousands millions utc").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>From 1 for a name to 0 for an empty cell, a time stamp or a piece of a legend.</summary>
    public static double Likeness(string cell, CellClassifier cells)
    {
        string bare = Brackets().Replace(cell, "").Trim();
        return cells.Classify(Encoding.UTF8.GetBytes(cell)) switch
        {
            CellKind.Missing when !cell.Any(char.IsLetter) => 0,
            CellKind.Time => 0,
            CellKind.Number => Slight,
            _ when StampOrDefinition().IsMatch(cell) || bare.AsSpan().ContainsAny("()") => 0,
            _ => IsUnit(bare) ? Slight : 1,
        };
    }

    private static bool IsUnit(string cell) =>
        (cell.AsSpan().ContainsAny("/%°²³") && !cell.Contains(' '))
        || Words().Matches(cell).All(word => Units.Contains(word.Value));

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]")]
    private static partial Regex Brackets();

    // '01.07.2021 09:00 Uhr', '2020=100', 'T = air temperature'.
    [GeneratedRegex(@"^(\d+[./:-]\d+[./:-]\d|\d+:\d\d|[^\s=(]+\s*=)")]
    private static partial Regex StampOrDefinition();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Words();
}
