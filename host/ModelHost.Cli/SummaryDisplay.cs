namespace ModelHost.Cli;

/// <summary>Ends a run with what failed, a short ranking, and where the results are.</summary>
internal static class SummaryDisplay
{
    private const int MostModels = 10;
    private const int MostFailures = 10;
    private const int MostMessages = 5;

    public static ExitCode Show(RunSummary summary)
    {
        IReadOnlyList<Notice> notes = Messages.IsQuiet ? [] : summary.Messages;
        ShowNotices("note", notes, Most(MostMessages + notes.Count(notice => notice.IsOmission)));
        ShowNotices("failed", summary.Failures, Most(MostFailures));
        ShowCalls(Messages.IsVerbose ? summary.Calls : []);
        if (!Messages.IsQuiet)
        {
            ShowRanking(summary);
            ShowPlaces(summary);
        }

        return summary.Failures.Count > 0 ? ExitCode.SomeFailed : ExitCode.Done;
    }

    private static int Most(int usually) => Messages.IsVerbose ? int.MaxValue : usually;

    private static void ShowCalls(IEnumerable<PluginCalls> calls)
    {
        foreach (IGrouping<string, PluginCalls> method in calls.GroupBy(some => some.Method))
        {
            Console.Error.WriteLine($"calls of {method.Key}: {method.Sum(some => some.Count)}");
            foreach (PluginCalls some in method.OrderByDescending(some => some.Count))
            {
                Console.Error.WriteLine($"{some.Count,10}  {(some.Purpose == "" ? "other" : some.Purpose)}");
            }
        }
    }

    private static void ShowPlaces(RunSummary summary)
    {
        string report = Path.Combine(summary.Folder, "report.html");
        Console.WriteLine($"Results: {summary.Folder}");
        Console.Write(File.Exists(report) ? $"Report:  {report}\n" : "");
        bool isSimulation = File.Exists(Path.Combine(summary.Folder, "summary-truth.csv"));
        Console.Write(isSimulation ? $"Table:   modelhost table {summary.Folder}\n" : "");
    }

    // An error against the truth may be far below 0.001.
    private static string Figure(double? value) => value is > 0 and < 0.1 ? $"{value:G3}" : $"{value:F3}";

    private static void ShowNotices(string kind, IReadOnlyList<Notice> notices, int most)
    {
        foreach (Notice notice in notices.Take(most))
        {
            string model = notice.Model is null ? "" : $"model {notice.Model}: ";
            string series = notice.Series == "" ? "" : $"series {notice.Series}: ";
            string more = notice.Count > 1 ? $" (and {notice.Count - 1} more alike)" : "";
            Console.Error.WriteLine($"{kind}: {series}{model}{notice.Text}{more}");
        }

        if (notices.Count > most)
        {
            Console.Error.WriteLine($"{kind}: and more, which the `message` columns of the tables give");
        }
    }

    private static void ShowRanking(RunSummary summary)
    {
        RankedModel[] shown = [.. summary.Ranking.Take(Most(MostModels))];
        if (shown.All(model => model.Rank is null))
        {
            return;
        }

        int width = Math.Max(5, shown.Max(model => model.Name.Length));
        bool relative = shown.Any(model => model.Relative is not null);
        string criterion = summary.Criterion.ToUpperInvariant();
        Console.WriteLine($"\nrank  {"model".PadRight(width)}  {criterion,10}{(relative ? "  to baseline" : "")}");
        foreach (RankedModel model in shown)
        {
            string figures = $"{Figure(model.Value),10}  {model.Relative,11:F3}";
            Console.WriteLine($"{(object?)model.Rank ?? "-",4}  {model.Name.PadRight(width)}  {figures}".TrimEnd());
        }

        int hidden = summary.Ranking.Count - shown.Length;
        Console.WriteLine(hidden > 0 ? $"      and {hidden} more in ranking.csv\n" : "");
    }
}
