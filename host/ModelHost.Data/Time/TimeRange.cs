using System.Text;

namespace ModelHost.Data;

/// <summary>The times that a text in a study covers: 1979 runs from its first instant to its last.</summary>
internal sealed record TimeRange(double Start, double Last)
{
    /// <summary>Reads a time to compare with times of the given unit. Null if it is unreadable or ambiguous.</summary>
    public static TimeRange? Parse(string text, TimeUnit unit, int? assumedYear)
    {
        if (unit == TimeUnit.Number)
        {
            return NumberText.TryParse(Encoding.UTF8.GetBytes(text.Trim()), out double number)
                ? new TimeRange(number, number)
                : null;
        }

        string whole = assumedYear is null ? text.Trim().PadLeft(4, '0') : Phrase.Of($"{assumedYear} {text}");
        byte[] date = Encoding.UTF8.GetBytes(whole);
        WrittenTime dayFirst = DateText.Parse(date, DateFormat.DayFirst);
        WrittenTime monthFirst = DateText.Parse(date, DateFormat.MonthFirst);
        WrittenTime time = dayFirst.IsValid ? dayFirst : monthFirst;
        if (!time.IsValid || time.ShortYear >= 0 || (monthFirst.IsValid && monthFirst != time))
        {
            return null;
        }

        double end = time.Precision switch
        {
            TimeUnit.Millisecond => time.Instant + 1,
            TimeUnit.Day => time.Instant + Instants.Day,
            _ => Instants.OfMonth(Instants.Month(time.Instant) + Instants.MonthsIn(time.Precision)),
        };
        return new TimeRange(time.Instant, double.IsNaN(end) ? double.MaxValue : end - 1);
    }
}
