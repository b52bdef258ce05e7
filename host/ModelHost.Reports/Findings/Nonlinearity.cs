using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Findings.TestTally;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Whether the data are nonlinear, and at which delay.</summary>
internal static class Nonlinearity
{
    public static IEnumerable<Markup> Say(RunResults results)
    {
        if (results.Run.HasManySeries)
        {
            // A share over linear and nonlinear scenarios alike would mean nothing.
            return [.. results.Run.HasManyScenarios ? [] : VerdictShares(results), .. RejectionRates(results)];
        }

        return results.Variables.Select(variable => Verdict(results, variable)).Where(sentence => !sentence.IsEmpty);
    }

    /// <summary>The verdict on a variable of the series that is shown in detail, if it was tested.</summary>
    public static DiagnosticRow? VerdictOn(RunResults results, string variable) => results.DataChecks
        .Find(row => row.Variable == variable && row.Check == DiagnosticRow.Nonlinearity);

    private static Markup Verdict(RunResults results, string variable)
    {
        List<TestRow> tests = Completed(results, "").FindAll(row => row.Variable == variable);
        List<TestRow> ofLinearity = tests.FindAll(row => row.IsOfLinearity);
        List<TestRow> others = tests.FindAll(row => !row.IsOfLinearity);
        if (ofLinearity.Count == 0 || VerdictOn(results, variable) is not { Verdict: string verdict })
        {
            return tests.Count == 0 ? new Markup() : $"For {Name(variable)}, {Tallies(tests)}.";
        }

        Markup sentence = verdict switch
        {
            DiagnosticRow.Found => $"{Name(variable)} is nonlinear",
            DiagnosticRow.Weak => $"The evidence that {Name(variable)} is nonlinear is weak",
            _ => (Markup)$"There is no evidence that {Name(variable)} is nonlinear",
        };

        // The verdict rests on the robust tests, so they are the ones to count.
        List<TestRow> robust = ofLinearity.FindAll(row => row.PRobust is not null);
        List<TestRow> counted = robust.Count > 0 ? robust : ofLinearity;
        TestRow strongest = counted.MinBy(row => (row.Evidence, row.PValue))!;
        sentence.Add($": {Tallies(counted)}");
        if (counted.Count > 1 && Rejects(strongest))
        {
            sentence.Add($", most strongly by {Name(strongest.Test)}{With(strongest)} ({PEquals(strongest.Evidence)})");
        }

        sentence.Add($".{(verdict == DiagnosticRow.NotFound ? new Markup() : Delay(ofLinearity))}");
        sentence.Add(Lookalikes(results, variable, verdict == DiagnosticRow.Found, ofLinearity));
        return others.Count == 0 ? sentence : $"{sentence} Also, {Tallies(others)}.";
    }

    /// <summary>What else the tests saw, and whether it misleads those that are not robust.</summary>
    private static Markup Lookalikes(RunResults results, string variable, bool isNonlinear, List<TestRow> tests)
    {
        List<Markup> seen =
        [
            .. results.DataChecks.Where(row => row.Variable == variable && row.Check != DiagnosticRow.Nonlinearity)
                .Select(row => (Markup)$"{row.Detail}"),
        ];
        int misled = tests.Count(row => row.PValue < Levels.Significance && !(row.PRobust < Levels.Significance));
        string reject = Count(misled, "test") + (misled == 1 ? " rejects" : " reject");
        Markup plain = misled > 0 && !isNonlinear
            ? $" With no allowance for a changing variance, outliers, a break or a season, {reject} it."
            : new Markup();
        Markup list = Listed(seen, "; ", "; and ");
        return seen.Count == 0 ? plain
            : isNonlinear ? $" The nonlinearity is in the mean. Besides it, {list}."
            : (Markup)$"{plain} In this series {list}.";
    }

    private static IEnumerable<Markup> VerdictShares(RunResults results)
    {
        Dictionary<(string Variable, string Check, string Verdict), int> counts = results.Folder.Read<DiagnosticRow>()
            .Where(row => row.Model == "")
            .CountBy(row => (row.Variable, row.Check, row.Verdict))
            .ToDictionary();
        foreach (string variable in results.Variables)
        {
            int Series(string check, string? verdict = null) => counts
                .Where(count => count.Key == (variable, check, verdict ?? count.Key.Verdict))
                .Sum(count => count.Value);

            int tested = Series(DiagnosticRow.Nonlinearity);
            int found = Series(DiagnosticRow.Nonlinearity, DiagnosticRow.Found);
            int weak = Series(DiagnosticRow.Nonlinearity, DiagnosticRow.Weak);
            List<Markup> seen =
            [
                .. counts.Keys.Select(key => key.Check).Distinct().Order(StringComparer.Ordinal)
                    .Where(check => check != DiagnosticRow.Nonlinearity && Series(check, DiagnosticRow.Found) > 0)
                    .Select(check => (Markup)$"{check} in {Amount(Series(check, DiagnosticRow.Found))}"),
            ];
            if (tested > 0)
            {
                yield return $"""
                    {Name(variable)} is found nonlinear in {OutOf(found, tested)} series
                    ({Percent((double)found / tested)}), where chance gives up to 5%. The evidence is weak in
                    {Amount(weak)} more.{(seen.Count > 0 ? $" Also found: {Listed(seen)}." : new Markup())}
                    """;
            }
        }
    }

    private static Markup Delay(List<TestRow> tests)
    {
        List<TestRow> delayed = tests.FindAll(row => row.Delay is not null);
        int tried = delayed.Select(row => row.Delay).Distinct().Count();
        if (tried < 2 || !delayed.Exists(Rejects))
        {
            return new Markup();
        }

        int strongest = Strongest(delayed).Delay!.Value;
        return $" Of the {tried} delays tried, the evidence is strongest at delay {strongest}.";
    }

    private static IEnumerable<Markup> RejectionRates(RunResults results)
    {
        IEnumerable<TestSummaryRow> rates =
            results.TestSummaries.Where(row => row.Model == "" && row.Rejected05 is not null);
        foreach (IGrouping<string, TestSummaryRow> group in rates.GroupBy(row => row.Hypothesis))
        {
            string hypothesis = HypothesisOf(group.First());
            TestSummaryRow most = group.Aggregate((a, b) => Share(b) > Share(a) ? b : a);
            TestSummaryRow least = group.Aggregate((a, b) => Share(b) < Share(a) ? b : a);
            Markup claim = group.Count() == 1 ? $"{Test(most)} rejects {hypothesis} in {Rate(most)} of the series"
                : most == least ? $"each test rejects {hypothesis} in {Rate(most)} of the series"
                : (Markup)$"""
                    the share of series in which a test rejects {hypothesis} runs from {Rate(least)} for {Test(least)}
                    to {Rate(most)} for {Test(most)}
                    """;
            yield return $"At the 5% level, {claim}.";
        }

        static double? Share(TestSummaryRow row) => row.Rejected05Robust ?? row.Rejected05;

        static string Rate(TestSummaryRow row) => Percent(Share(row));

        Markup Test(TestSummaryRow row)
        {
            Markup test = row.Rejected05Robust is null ? Name(row.Test) : $"robust {Name(row.Test)}";
            test.Add(row.Delay is int delay ? $" at delay {delay}" : new Markup());
            test.Add(With(row));
            test.Add(results.Run.Targets.Count > 1 ? $" on {Name(row.Variable)}" : new Markup());
            test.Add(row.Scenario != "" ? $" in {Name(row.Scenario)}" : new Markup());
            return test;
        }
    }

    private static Markup With(ITestRow test) => test.Options != "" ? $" with {Name(test.Options)}" : new Markup();

    /// <summary>The test with the least p-value or, where those underflow alike, the greatest statistic.</summary>
    private static TestRow Strongest(List<TestRow> tests) => tests.Aggregate((a, b) =>
        b.PValue < a.PValue || (b.PValue == a.PValue && b.Statistic > a.Statistic) ? b : a);
}
