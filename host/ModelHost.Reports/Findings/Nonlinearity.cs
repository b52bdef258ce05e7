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
            return RejectionRates(results);
        }

        return results.Variables
            .Select(variable => Verdict(variable, Completed(results, "").FindAll(row => row.Variable == variable)))
            .Where(sentence => !sentence.IsEmpty);
    }

    private static Markup Verdict(string variable, List<TestRow> tests)
    {
        List<TestRow> ofLinearity = tests.FindAll(row => row.IsOfLinearity);
        List<TestRow> others = tests.FindAll(row => !row.IsOfLinearity);
        if (ofLinearity.Count == 0)
        {
            return others.Count == 0 ? new Markup() : $"For {Name(variable)}, {Tallies(others)}.";
        }

        // Bonferroni's bound: among many tests, a few reject by chance.
        TestRow strongest = Strongest(ofLinearity);
        double? p = strongest.PValue;
        bool clear = p * ofLinearity.Count < Levels.Significance;
        Markup sentence = clear ? $"{Name(variable)} is nonlinear"
            : p < Levels.Significance ? $"The evidence that {Name(variable)} is nonlinear is weak for so many tests"
            : (Markup)$"There is no evidence that {Name(variable)} is nonlinear";
        sentence.Add($": {Tallies(ofLinearity)}");
        if (ofLinearity.Count > 1 && Rejects(strongest))
        {
            sentence.Add($", most strongly by {Name(strongest.Test)} ({PEquals(p)})");
        }

        sentence.Add($".{Delay(ofLinearity)}");
        return others.Count == 0 ? sentence : $"{sentence} Also, {Tallies(others)}.";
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
            TestSummaryRow most = group.Aggregate((a, b) => b.Rejected05 > a.Rejected05 ? b : a);
            TestSummaryRow least = group.Aggregate((a, b) => b.Rejected05 < a.Rejected05 ? b : a);
            Markup claim = group.Count() == 1 ? $"{Test(most)} rejects {hypothesis} in {Rate(most)} of the series"
                : most == least ? $"each test rejects {hypothesis} in {Rate(most)} of the series"
                : (Markup)$"""
                    the share of series in which a test rejects {hypothesis} runs from {Rate(least)} for {Test(least)}
                    to {Rate(most)} for {Test(most)}
                    """;
            yield return $"At the 5% level, {claim}.";
        }

        static string Rate(TestSummaryRow row) => Percent(row.Rejected05);

        Markup Test(TestSummaryRow row)
        {
            Markup test = Name(row.Test);
            test.Add(row.Delay is int delay ? $" at delay {delay}" : new Markup());
            test.Add(results.Run.Targets.Count > 1 ? $" on {Name(row.Variable)}" : new Markup());
            return test;
        }
    }

    /// <summary>The test with the least p-value or, where those underflow alike, the greatest statistic.</summary>
    private static TestRow Strongest(List<TestRow> tests) => tests.Aggregate((a, b) =>
        b.PValue < a.PValue || (b.PValue == a.PValue && b.Statistic > a.Statistic) ? b : a);
}
