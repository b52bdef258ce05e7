namespace ModelHost.Data;

/// <summary>How to read times that could be read in several ways.</summary>
internal enum DateFormat
{
    DayFirst,
    MonthFirst,

    /// <summary>Also digits run together: 199001, 19900131, 1990013112.</summary>
    YearFirst,

    /// <summary>1990:1 is the first quarter.</summary>
    YearAndQuarter,

    /// <summary>Whole or decimal years.</summary>
    Year,

    /// <summary>Days since 30 December 1899.</summary>
    Excel,

    /// <summary>Seconds or milliseconds since 1970.</summary>
    Unix,
    Number,

    /// <summary>1990/91 or 1990-91 is the year in which it starts.</summary>
    FiscalYear,

    /// <summary>Numbered weeks start on Monday. Also 199005 and 1990-05.</summary>
    IsoWeek,

    /// <summary>Numbered weeks start on Sunday, as in epidemiology.</summary>
    EpiWeek,
}

/// <summary>The values of the <c>date-format</c> key.</summary>
internal static class DateFormats
{
    private static readonly string[] Names =
        ["dmy", "mdy", "ymd", "yq", "year", "excel", "unix", "number", "fiscal", "isoweek", "epiweek"];

    public static bool IsWeek(this DateFormat format) => format is DateFormat.IsoWeek or DateFormat.EpiWeek;

    public static string Setting(this DateFormat format) => $"date-format: {Names[(int)format]}";

    /// <summary>Reads a name, or a pattern such as dd/MM/yyyy or %d.%m.%Y, of which only the order matters.</summary>
    public static DateFormat? Parse(string? text)
    {
        if (text is null)
        {
            return null;
        }

        string lower = text.ToLowerInvariant();
        if (Array.IndexOf(Names, lower) is >= 0 and int named)
        {
            return (DateFormat)named;
        }

        string letters = lower.Replace("%b", "m", StringComparison.Ordinal);
        bool isPattern = letters.All(letter => !char.IsLetter(letter) || "dmyhistzfpa".Contains(letter));
        return string.Concat(letters.Where("dmy".Contains).Distinct()) switch
        {
            "dmy" when isPattern => DateFormat.DayFirst,
            "mdy" or "my" when isPattern => DateFormat.MonthFirst,
            "ymd" or "ym" when isPattern => DateFormat.YearFirst,
            _ => throw new DataOptionException(
                nameof(DataOptions.DateFormat), Spelling.Unknown("date format", text, Names)),
        };
    }
}
