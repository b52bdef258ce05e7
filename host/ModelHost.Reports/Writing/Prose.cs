using System.Globalization;

namespace ModelHost.Reports.Writing;

/// <summary>How figures, names and lists read, under any locale. A missing figure reads as nothing.</summary>
internal static class Prose
{
    /// <summary>A figure to some significant digits, with a whole part below ten million kept whole.</summary>
    public static string Number(double? figure, int digits = 4)
    {
        if (figure is not double value || value == 0 || !double.IsFinite(value))
        {
            return figure == 0 ? "0" : "";
        }

        int magnitude = Magnitude(value);
        return magnitude is < -4 or > 6
            ? Scientific(value, digits - 1)
            : Fixed(value, Math.Max(0, digits - 1 - magnitude));
    }

    /// <summary>A figure to the last of some significant digits of a span, such as the width of its interval.</summary>
    public static string Within(double value, double span, int digits)
    {
        if (!double.IsNormal(span) || !double.IsFinite(value))
        {
            return Number(value);
        }

        int lastDigit = Magnitude(span) - digits + 1;
        double unit = Math.Pow(10, lastDigit);
        double rounded = Math.Round(value / unit) * unit;
        return lastDigit is >= -6 and <= 4 ? Fixed(rounded, Math.Max(0, -lastDigit))
            : rounded == 0 ? "0"
            : Scientific(rounded, Magnitude(rounded) - lastDigit);
    }

    /// <summary>A mean rounded to its standard error, which follows in brackets.</summary>
    public static string Estimate(double? mean, double? error) => mean is double value
        ? $"{RoundedEstimate.Of(value, error)}".Replace('-', '−').Replace(' ', '\u00A0')
        : "";

    /// <summary>A figure that is usually whole, such as a count or degrees of freedom.</summary>
    public static string Amount(double? figure) =>
        figure is double value ? Fixed(value, Math.Abs(value - Math.Round(value)) < 1e-6 ? 0 : 1) : "";

    /// <summary>A figure whose thousands are marked if it, or the largest of its neighbours, has five digits.</summary>
    public static string Fixed(double? figure, int decimals, double largest = 0) => figure is double value
        ? Format(value, (Math.Max(largest, Math.Abs(value)) < 10_000 ? "F" : "N") + decimals)
        : "";

    public static string Scientific(double value, int decimals) =>
        Format(value, "0." + new string('#', decimals) + "e0");

    /// <summary>The power of ten of the leading digit.</summary>
    public static int Magnitude(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-12);

    /// <summary>A share, which reads 0% or 100% only when it is exactly that.</summary>
    public static string Percent(double? share) => share switch
    {
        null or double.NaN => "",
        0 => "0%",
        > 0 and < 0.0005 => "<0.1%",
        > 0.9995 and < 1 => ">99.9%",
        < 0.0995 or (> 0.99 and < 1) => Fixed(100 * share, 1) + "%",
        _ => Fixed(100 * share, 0) + "%",
    };

    public static string PValue(double? p) => p < 0.001 ? "<0.001" : Fixed(p, 3);

    /// <summary>A p-value within a sentence.</summary>
    public static string PEquals(double? p) => p < 0.001 ? "p\u00A0<\u00A00.001" : "p\u00A0=\u00A0" + Fixed(p, 3);

    public static string OutOf(int count, double total) => $"{Fixed(count, 0, total)} of {Amount(total)}";

    /// <summary>A count with its noun: "1 model", "3 models", "3 series".</summary>
    public static string Count(double count, string noun) =>
        Format(count, "N0") + " " + noun + (count == 1 || noun.EndsWith('s') ? "" : "s");

    /// <summary>Something that the user named: a model, variable, term or test.</summary>
    public static Markup Name(string name) => $"<code>{name}</code>";

    /// <summary>"a, b and c", or "a, b and 7 others" when the names would fill much more than half a line.</summary>
    public static Markup Names(IEnumerable<string> names)
    {
        List<string> all = [.. names];
        int shown = 1;
        while (shown < all.Count && string.Join(", ", all.Take(shown + 1)).Length <= 64)
        {
            shown++;
        }

        List<Markup> items = all.ConvertAll(Name);
        return Listed(all.Count <= shown + 1 ? items : [.. items.Take(shown), $"{all.Count - shown} others"]);
    }

    /// <summary>"a, b and c".</summary>
    public static Markup Listed(IReadOnlyList<Markup> items, string separator = ", ", string last = " and ")
    {
        var list = new Markup();
        for (int i = 0; i < items.Count; i++)
        {
            list.Add($"{(i == 0 ? "" : i == items.Count - 1 ? last : separator)}{items[i]}");
        }

        return list;
    }

    /// <summary>The parts that are not empty, as in a caption.</summary>
    public static string Caption(params string[] parts) => string.Join(" · ", parts.Where(part => part.Length > 0));

    private static string Format(double value, string format)
    {
        string text = double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "";
        bool roundsToZero = text.Trim('-', '0', '.').Length == 0;
        return roundsToZero ? text.TrimStart('-') : text.Replace('-', '−');
    }
}
