using System.Text;

namespace ModelHost.Results;

/// <summary>Spells any text in ASCII that LaTeX's default fonts can set.</summary>
internal static class LatexText
{
    private const string Greek = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

    private static readonly string[] GreekNames =
        ("alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi "
        + "psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega").Split(' ');

    // Each letter with an accent, after the command that sets that accent and before the plain letter.
    private static readonly (string Command, string Accented, string Plain)[] Accents =
    [
        ("'", "áéíóúýćńśźÁÉÍÓÚÝĆŃŚŹ", "aeiouycnszAEIOUYCNSZ"),
        ("`", "àèìòùÀÈÌÒÙ", "aeiouAEIOU"),
        ("^", "âêîôûÂÊÎÔÛ", "aeiouAEIOU"),
        ("\"", "äëïöüÿÄËÏÖÜ", "aeiouyAEIOU"),
        ("~", "ãñõÃÑÕ", "anoANO"),
        ("v", "čěňřšžČĚŇŘŠŽ", "cenrszCENRSZ"),
        ("c", "çşÇŞ", "csCS"),
        ("r", "åůÅ", "auA"),
        ("H", "őű", "ou"),
    ];

    public static string Escape(string text) => string.Concat(text.EnumerateRunes().Select(Escape))
        .Replace("--", "-{}-", StringComparison.Ordinal)
        .Replace("--", "-{}-", StringComparison.Ordinal);

    private static string Escape(Rune rune) => rune.Value switch
    {
        '&' or '%' or '#' or '_' => $@"\{rune}",
        '{' or '}' => $@"$\{rune}$",
        '$' => @"\$",
        '\\' => @"$\backslash$",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' or '>' or '|' => $"${rune}$",
        '"' => "''",
        '`' => "{`}",
        < ' ' => " ",
        < 127 => $"{rune}",
        'ß' => @"\ss{}",
        'ø' => @"\o{}",
        'Ø' => @"\O{}",
        'æ' => @"\ae{}",
        'ł' => @"\l{}",
        _ => Letter($"{rune}") ?? FormattableString.Invariant($"[U+{rune.Value:X4}]"),
    };

    private static string? Letter(string letter) =>
        Greek.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int greek
        ? $@"$\{GreekNames[greek]}$"
        : Accents.Where(accent => accent.Accented.Contains(letter, StringComparison.Ordinal))
            .Select(accent =>
                $@"\{accent.Command}{{{accent.Plain[accent.Accented.IndexOf(letter, StringComparison.Ordinal)]}}}")
            .FirstOrDefault();
}
