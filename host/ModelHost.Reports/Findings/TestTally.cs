using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>
/// Counts the rejections of each null hypothesis. Rows name theirs, so no test is known here by name.
/// </summary>
internal static class TestTally
{
    /// <summary>The tests that gave a p-value, for a model or, for an empty name, the data.</summary>
    public static List<TestRow> Completed(RunResults results, string model) =>
        results.Tests.FindAll(row => row.Model == model && row.PValue is not null);

    /// <summary>
    /// Whether a test came with the fit, and so asks what form the data need, not what the model left.
    /// </summary>
    public static bool IsOfFit(TestRow test) => test.Subject == TestSubjectKind.Fit;

    public static bool Rejects(TestRow test) => test.Evidence < Levels.Significance;

    public static string HypothesisOf(ITestRow test) => test.Hypothesis switch
    {
        "" => "the null hypothesis",

        // "No cointegration is rejected" would read as its opposite.
        ['n', 'o', ' ', ..] => $"the hypothesis of {test.Hypothesis}",
        _ => test.Hypothesis,
    };

    /// <summary>"linearity is rejected at 5% by 3 of 4 tests, and normality is not rejected by jb (p = 0.4)".</summary>
    public static Markup Tallies(List<TestRow> tests) =>
        Listed([.. tests.GroupBy(HypothesisOf).Select(group => Tally(group.Key, [.. group]))], last: ", and ");

    private static Markup Tally(string hypothesis, List<TestRow> tests)
    {
        int rejecting = tests.FindAll(Rejects).Count;
        string robust = tests.TrueForAll(test => test.PRobust is not null) ? "robust " : "";
        if (tests is [TestRow only])
        {
            Markup by = only.Test == hypothesis ? new Markup() : $" by {robust}{Name(only.Test)}";
            return $"{hypothesis} is {(rejecting == 1 ? "" : "not ")}rejected{by} ({PEquals(only.Evidence)})";
        }

        return rejecting == 0
            ? $"{hypothesis} is not rejected at 5% by any of {tests.Count} {robust}tests"
            : (Markup)$"{hypothesis} is rejected at 5% by {rejecting} of {tests.Count} {robust}tests";
    }
}
