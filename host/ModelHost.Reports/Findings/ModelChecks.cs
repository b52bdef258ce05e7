using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Whether the winner can be trusted: the coverage of its intervals, and its own tests.</summary>
internal static class ModelChecks
{
    public static IEnumerable<Markup> Say(RunResults results)
    {
        if (results.Ranking.Ranked is not [{ Model: string best }, ..])
        {
            yield break;
        }

        if (results.MeanScore(best, ScoreColumns.Coverage95) is >= 0 and double held)
        {
            yield return $"In the backtest, the 95% intervals of {Name(best)} held {Percent(held)} of the outcomes.";
        }

        List<TestRow> tests = results.Run.HasManySeries ? [] : TestTally.Completed(results, best);
        if (tests.FindAll(test => test.Subject == TestSubjectKind.Residuals) is [_, ..] ofResiduals)
        {
            yield return $"In the residuals of {Name(best)}, {TestTally.Tallies(ofResiduals)}.";
        }

        if (tests.FindAll(TestTally.IsOfFit) is [_, ..] ofFit)
        {
            yield return $"On the form of {Name(best)}, {TestTally.Tallies(ofFit)}.{Remedies(results, ofFit)}";
        }

        if (tests.FindAll(test => test.Subject == TestSubjectKind.Backtest) is [_, ..] ofForecasts)
        {
            yield return $"In the forecasts of {Name(best)}, {TestTally.Tallies(ofForecasts)}.";
        }
    }

    // A test of additivity that rejects says in its message which surface to add.
    private static Markup Remedies(RunResults results, List<TestRow> ofFit)
    {
        var remedies = new Markup();
        foreach (TestRow test in ofFit.Where(test => test is { Hypothesis: "additivity", Message: not "" }))
        {
            Markup whose = results.Run.Targets.Count > 1 ? $"For {Name(test.Variable)}" : (Markup)$"Among its terms";
            remedies.Add(TestTally.Rejects(test) ? $" {whose}, {test.Message}." : new Markup());
        }

        return remedies;
    }
}
