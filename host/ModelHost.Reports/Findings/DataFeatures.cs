using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>What was found in the data besides nonlinearity, from the kind, value and times of each check.</summary>
internal static class DataFeatures
{
    private const int MostTimes = 3;

    /// <summary>What the study's cleaning replaced or left out.</summary>
    public static IEnumerable<Markup> Say(RunResults results)
    {
        IEnumerable<DiagnosticRow> cleaned = results.Folder.Read<DiagnosticRow>(wanted: key => key.Model == "")
            .Where(IsCleaning)
            .DistinctBy(row => (row.Key, row.Check, row.Verdict));
        foreach (var alike in cleaned.GroupBy(row => (row.Variable, IsWild: row.Check == DiagnosticRow.WildValue)))
        {
            Markup variable = Name(alike.Key.Variable);
            string series = $"{OutOf(alike.DistinctBy(row => row.Series).Count(), results.Run.SeriesCount)} series";
            DiagnosticRow first = alike.First();
            string rows = Count(first.Value ?? 0, "row");
            yield return (alike.Key.IsWild, results.Run.HasManySeries) switch
            {
                (true, true) => $"Wild values of {variable} are replaced in {series} by the models that clean it.",
                (true, false) => Replaced(variable, [.. alike]),
                (false, true) => $"The first rows of {variable} are left out in {series} by the models that clean it.",
                _ when first.Check == DiagnosticRow.LeadingZeros =>
                    $"{variable} starts with {rows} of zeros, which the models that clean it leave out.",
                _ => $"The models that clean {variable} leave out its first {rows}.",
            };
        }
    }

    /// <summary>Whether a check of the data is of something that can pass for a nonlinear mean.</summary>
    public static bool IsLookalike(DiagnosticRow row) =>
        row is { Verdict: DiagnosticRow.Found, Check: not DiagnosticRow.Nonlinearity };

    /// <summary>A noun phrase for such a check. One that an outside test makes goes by its name.</summary>
    public static Markup Phrase(DiagnosticRow row) => (row.Check, TimesOf(row)) switch
    {
        (DiagnosticRow.Season, _) when row.Value is double rows => $"a season of {Length(rows)} rows",
        (DiagnosticRow.Break, [string time]) => $"what seems a break in the level near {time}",
        (DiagnosticRow.Outlier, [string time]) => $"an outlier at {time}",
        (DiagnosticRow.Outlier, [_, ..] times) => $"outliers (as at {Some(times)})",
        _ => Phrase(row.Check),
    };

    /// <summary>The same with no figures, for many series.</summary>
    public static Markup Phrase(string check) => check switch
    {
        DiagnosticRow.Season => $"a season",
        DiagnosticRow.Break => $"what seems a break in the level",
        DiagnosticRow.Outlier => $"outliers",
        DiagnosticRow.ChangingVariance => $"a changing variance",
        _ => Name(check),
    };

    private static bool IsCleaning(DiagnosticRow row) =>
        row.Check is DiagnosticRow.WildValue or DiagnosticRow.LeadingZeros or DiagnosticRow.LeadingRows;

    private static Markup Replaced(Markup variable, List<DiagnosticRow> wild)
    {
        List<Markup> values = wild.ConvertAll(row => (Markup)$"{Number(row.Value)} at {row.Verdict}");
        Markup list = Listed(values.Count <= MostTimes + 1
            ? values
            : [.. values.Take(MostTimes), $"{values.Count - MostTimes} more"]);
        return wild.Count == 1
            ? $"{variable} has a wild value, {list}, which the models that clean it replace."
            : (Markup)$"{variable} has wild values, which the models that clean it replace: {list}.";
    }

    private static string Length(double rows) => Fixed(rows, double.IsInteger(rows) ? 0 : 2);

    private static string[] TimesOf(DiagnosticRow row) => row.Times.Split("; ", StringSplitOptions.RemoveEmptyEntries);

    private static Markup Some(string[] times) =>
        Listed([.. times.Take(MostTimes).OrderBy(time => TimePositions.Position(time)).Select(Text)]);

    private static Markup Text(string text) => $"{text}";
}
