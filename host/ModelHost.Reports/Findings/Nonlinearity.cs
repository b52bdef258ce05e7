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

        return results.Variables.Select(variable => Verdict(results, variable))
            .Where(sentence => !sentence.IsEmpty)
            .Concat(Inputs(results));
    }

    /// <summary>The verdict on a variable of the series that is shown in detail, if it was tested.</summary>
    public static DiagnosticRow? VerdictOn(RunResults results, string variable) => results.DataChecks
        .Find(row => row.Variable == variable && row.Check == DiagnosticRow.Nonlinearity);

    private static Markup Verdict(RunResults results, string variable)
    {
        List<TestRow> tests = Completed(results, "").FindAll(row => row.Variable == variable);
        List<TestRow> ofLinearity = tests.FindAll(row => row.IsOfLinearity);
        List<TestRow> others = tests.FindAll(row => !row.IsOfLinearity);
        if (ofLinearity.Count == 0 || VerdictOn(results, variable) is not { Verdict: string verdict } overall)
        {
            return tests.Count == 0 ? new Markup() : $"For {Name(variable)}, {Tallies(tests)}.";
        }

        // The tests see no inputs, so a curved effect of one does not contradict them.
        Markup claim = $"{Name(variable)} is nonlinear in its own past";
        Markup sentence = verdict switch
        {
            DiagnosticRow.Found => claim,
            DiagnosticRow.Weak => $"The evidence that {claim} is weak",
            _ => (Markup)$"There is no evidence that {claim}",
        };

        // The verdict rests on the robust tests, so they are the ones to count.
        List<TestRow> robust = ofLinearity.FindAll(row => row.PRobust is not null);
        List<TestRow> counted = robust.Count > 0 ? robust : ofLinearity;
        TestRow strongest = Strongest(counted, row => row.Evidence);
        string scale = results.ScaleOf("", variable);
        sentence.Add($": {(scale == "" ? "" : scale + ", ")}{Tallies(counted)}");
        if (counted.Count > 1 && Rejects(strongest))
        {
            string which = counted.Count(Rejects) > 1 ? "most strongly by" : "namely";
            sentence.Add($", {which} {Name(strongest.Test)}{At(strongest)}{With(strongest)}");
            sentence.Add($" ({PEquals(strongest.Evidence)})");
        }

        sentence.Add($".{(verdict == DiagnosticRow.NotFound ? new Markup() : Delay(counted, strongest))}");
        if (verdict != DiagnosticRow.NotFound && robust.Count > 1 && overall.Value is not null)
        {
            sentence.Add($" Allowing for the number of tests, {PEquals(overall.Value)}.");
        }

        sentence.Add(Lookalikes(results, variable, verdict == DiagnosticRow.Found, ofLinearity));
        sentence.Add(others.Count == 0 ? new Markup() : $" Also, {Tallies(others)}.");
        return sentence;
    }

    /// <summary>What else the tests saw, and whether it misleads those that are not robust.</summary>
    private static Markup Lookalikes(RunResults results, string variable, bool isNonlinear, List<TestRow> tests)
    {
        List<Markup> seen =
        [
            .. results.DataChecks.Where(row => row.Variable == variable && DataFeatures.IsLookalike(row))
                .Select(DataFeatures.Phrase),
        ];
        Markup allowance = seen.Count > 0 ? $" The tests find, and allow for, {Listed(seen)}." : new Markup();
        int misled = tests.Count(row => row.PValue < Levels.Significance && row.PRobust >= Levels.Significance);
        string which = misled == 1 ? "form of one test rejects" : $"forms of {Amount(misled)} tests reject";
        return misled > 0 && !isNonlinear
            ? $"{allowance} The plain {which} linearity, but may be misled where the robust form is not."
            : allowance;
    }

    private static IEnumerable<Markup> Inputs(RunResults results) =>
        results.Run.Known.Count > 0 && results.Variables.Any(variable => VerdictOn(results, variable) is not null)
            ? [$"These tests say nothing of the effect of {Names(results.Run.Known)}, which they leave out."]
            : [];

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
                    .Select(check => (Markup)$"{DataFeatures.Phrase(check)} in {Series(check, DiagnosticRow.Found)}"),
            ];
            if (tested > 0)
            {
                Markup sentence = $"{Name(variable)} is found nonlinear in {OutOf(found, tested)} series ";
                sentence.Add($"({Percent((double)found / tested)}), where chance gives up to 5%.");
                sentence.Add(weak > 0 ? $" The evidence is weak in {Amount(weak)} more." : new Markup());
                sentence.Add(seen.Count > 0 ? $" The tests find, and allow for, {Listed(seen)}." : new Markup());
                yield return sentence;
            }
        }
    }

    /// <summary>Which delay the evidence points to, and by which test if that is not the one named already.</summary>
    private static Markup Delay(List<TestRow> tests, TestRow named)
    {
        List<TestRow> delayed = tests.FindAll(row => row.Delay is not null);
        int tried = delayed.DistinctBy(row => row.Delay).Count();
        if (tried < 2 || !delayed.Exists(Rejects))
        {
            return new Markup();
        }

        TestRow strongest = Strongest(delayed, row => row.Evidence);
        int plain = Strongest(delayed, row => row.PValue).Delay!.Value;
        Markup source = $" ({Name(strongest.Test)}, {PEquals(strongest.Evidence)})";
        Markup dissent = plain == strongest.Delay ? new Markup() : $", though the plain forms favour delay {plain}";
        return strongest == named
            ? $" That is the strongest of the {tried} delays tried{dissent}."
            : (Markup)$" Of the {tried} delays tried, the evidence is strongest{At(strongest)}{source}{dissent}.";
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
            test.Add($"{At(row)}{With(row)}");
            test.Add(results.Run.Targets.Count > 1 ? $" on {Name(row.Variable)}" : new Markup());
            test.Add(row.Scenario != "" ? $" in {Name(row.Scenario)}" : new Markup());
            return test;
        }
    }

    private static Markup With(ITestRow test) => test.Options != "" ? $" with {Name(test.Options)}" : new Markup();

    private static Markup At(ITestRow test) => test.Delay is int delay ? $" at delay {delay}" : new Markup();

    /// <summary>The least p-value decides. A bootstrap's has a floor, and a plain one can underflow.</summary>
    private static TestRow Strongest(List<TestRow> tests, Func<TestRow, double?> pValue) =>
        tests.MinBy(row => (pValue(row), row.PValue, -row.Statistic))!;
}
