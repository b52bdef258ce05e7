using System.Text;

namespace ModelHost.Data;

/// <summary>How often the rows come that are labelled like some cell, from the coarsest.</summary>
internal enum Frequency
{
    Unknown,
    Yearly,
    HalfYearly,
    Quarterly,
    Monthly,

    /// <summary>Weekly or finer.</summary>
    Dated,
}

/// <summary>Tells the frequency from the way that a time is written.</summary>
internal static class Frequencies
{
    private static readonly string[] Names = ["yearly", "half-yearly", "quarterly", "monthly", "dated"];

    public static string Name(this Frequency frequency) => Names[frequency - Frequency.Yearly];

    /// <summary>The frequency that the options set, if they do.</summary>
    public static Frequency? Of(DataOptions options) => options.Frequency is not { } name ? null
        : Array.IndexOf(Names, name.ToLowerInvariant()) is >= 0 and int index ? Frequency.Yearly + index
        : throw new DataOptionException(nameof(DataOptions.Frequency), Spelling.Unknown("frequency", name, Names));

    /// <summary>The frequency of a whole time: 2020, 2020 Q1, 2020-01, 202001. Month 13 is the yearly total.</summary>
    public static Frequency Of(ReadOnlySpan<byte> time)
    {
        if (NumberText.TryParse(time, out double number))
        {
            return NumericTimes.IsYear(number) ? (time.Length == 4 ? Frequency.Yearly : Frequency.Unknown)
                : time.Length == 6 && number % 100 == 13 && NumericTimes.IsYear(number / 100) ? Frequency.Yearly
                : !DigitDates.IsDate(number) ? Frequency.Unknown
                : time.Length == 6 ? Frequency.Monthly
                : Frequency.Dated;
        }

        WrittenTime written = DateText.Parse(time, DateFormat.DayFirst);
        var fields = new DateFields(time);
        fields.Scan();
        return (written.IsValid ? written : DateText.Parse(time, DateFormat.MonthFirst)) switch
        {
            { IsValid: false } => fields.Letter == 'W' ? Frequency.Dated : Frequency.Unknown,
            { Precision: TimeUnit.Year } => Frequency.Yearly,
            { Precision: TimeUnit.Quarter } => Frequency.Quarterly,
            { Precision: TimeUnit.Month } => fields.Letter == 'H' ? Frequency.HalfYearly : Frequency.Monthly,
            _ => Frequency.Dated,
        };
    }

    /// <summary>The frequency of a period beside its year: M01, Jan, Q1, S01, or M13 for the whole year.</summary>
    public static Frequency OfPeriod(string period) => period.ToUpperInvariant() switch
    {
        "" or "M13" or "Q05" or "S03" or "A01" or "ANNUAL" or "ANN" or "YEAR" or "TOTAL" => Frequency.Yearly,
        "S01" or "S02" or "H1" or "H2" => Frequency.HalfYearly,
        _ when !TimeParts.IsNamedPeriod(Encoding.UTF8.GetBytes(period)) => Frequency.Unknown,
        ['Q', ..] => Frequency.Quarterly,
        _ => Frequency.Monthly,
    };
}
