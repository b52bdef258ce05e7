using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>What failed, did not converge or could not be tested, with equal errors grouped.</summary>
internal static class Problems
{
    private const int MostGroups = 6;
    private const int LongestMessage = 400;

    public static IEnumerable<Markup> Say(RunResults results)
    {
        List<ProblemGroup> groups = [];
        int ungrouped = 0;
        foreach (ModelRow fit in results.Folder.Read<ModelRow>().Where(fit => fit.Status != FitStatus.Ok))
        {
            string outcome = fit.Status switch
            {
                FitStatus.Failed => "failed",
                FitStatus.Skipped => "had to be skipped",
                _ => "did not converge",
            };
            Add(outcome, fit.Model, fit.Series, fit.Message);
        }

        foreach (TestRow test in results.Folder.Read<TestRow>().Where(test => test.Statistic is null))
        {
            Add("could not be run", test.Test, test.Series, test.Message);
        }

        List<Markup> sentences = groups.ConvertAll(group => group.Say(results.Run));
        if (ungrouped > 0)
        {
            sentences.Add($"Other problems fill {Count(ungrouped, "row")} of models.csv and tests.csv.");
        }

        return sentences;

        void Add(string outcome, string name, string series, string message)
        {
            string pattern = WithoutFigures(message);
            ProblemGroup? group = groups.Find(known => known.Outcome == outcome && known.Pattern == pattern);
            if (group is null && groups.Count < MostGroups)
            {
                groups.Add(group = new ProblemGroup(outcome, pattern, message));
            }

            group?.Add(name, series, message);
            ungrouped += group is null ? 1 : 0;
        }
    }

    /// <summary>Messages that differ only in their figures are one error.</summary>
    private static string WithoutFigures(string message) =>
        string.Concat(message.Split("0123456789.,-".ToCharArray()));

    private sealed class ProblemGroup(string outcome, string pattern, string firstMessage)
    {
        private readonly List<string> names = [];
        private string? lastSeries;
        private int seriesCount;
        private bool varies;

        public string Outcome => outcome;

        public string Pattern => pattern;

        public void Add(string name, string series, string message)
        {
            if (!names.Contains(name))
            {
                names.Add(name);
            }

            seriesCount += series == lastSeries ? 0 : 1;
            lastSeries = series;
            varies |= message != firstMessage;
        }

        public Markup Say(RunOverview run)
        {
            Markup where = !run.HasManySeries ? new Markup()
                : seriesCount == 1 ? $" in series {Name(lastSeries!)}"
                : (Markup)$" in {OutOf(seriesCount, run.SeriesCount)} series";
            string message = firstMessage.Length > LongestMessage ? firstMessage[..LongestMessage] + "…" : firstMessage;
            string cause = message.Length == 0 ? "" : (varies ? ", for example: " : ": ") + message.TrimEnd('.');
            return $"{Names(names)} {outcome}{where}{cause}.";
        }
    }
}
