using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;

namespace ModelHost.Reports.Sections;

/// <summary>What it takes to run the study again.</summary>
internal static class StudySection
{
    private const int MostNotes = 20;

    /// <summary>The run in one line, for the top of the page.</summary>
    public static string Subtitle(RunResults results)
    {
        RunOverview run = results.Run;

        // A thinned series may have lost its first time.
        Observations? observed = results.Observed.Find(it => !run.HasManySeries && it.Points.Count >= run.RowCount);
        return Prose.Caption(
            Few(run.Targets) + (run.Known.Count > 0 ? ", given " + Few(run.Known) : ""),
            run.HasManySeries ? Prose.Count(run.SeriesCount, "series") : Prose.Count(run.RowCount, "row"),
            run.HasManyScenarios ? Prose.Count(run.Scenarios.Count, "scenario") : "",
            observed is null ? "" : $"{observed.FirstTime} to {observed.LastTime}",
            run.Models.Count > 0 ? Prose.Count(run.Models.Count, "model") : "");
    }

    public static void Write(Page page, RunResults results)
    {
        RunOverview run = results.Run;
        page.Section("Study");
        page.Note($"Run by {run.Tool} with seed {run.Seed}. run.json holds the study with every default and override.");
        if (run.StudyText.Length > 0)
        {
            page.Add($"<pre>\n{run.StudyText.TrimEnd()}</pre>");
        }

        page.Table(run.Inputs, columns => columns.Name("Input", it => it.Path).Text("SHA-256", it => it.Sha256));
        foreach (string note in run.Notes.Take(MostNotes))
        {
            page.Note($"Data: {note}");
        }

        if (run.Plugins.Count > 0)
        {
            IEnumerable<string> plugins = run.Plugins.Select(it => $"{it.Name} {it.Version} ({it.Kind})");
            page.Note($"Plugins: {string.Join(", ", plugins)}.");
        }
    }

    private static string Few(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(6)) + (names.Count > 6 ? $" and {names.Count - 6} more" : "");
}
