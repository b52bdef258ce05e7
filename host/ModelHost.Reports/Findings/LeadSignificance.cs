using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Whether the winner's lead is more than chance.</summary>
internal static class LeadSignificance
{
    public static IEnumerable<Markup> Say(RunResults results)
    {
        List<RankingRow> ranked = results.Ranking.Ranked;
        string baseline = results.Run.Baseline;

        // Models are tested against the baseline only, so when it wins, the test that matters is the runner-up's.
        string? rival = ranked.Find(row => row.Model != baseline)?.Model;
        if (ranked.Count < 2 || !results.Comparisons.TryGetValue(rival!, out ComparisonTally? tally))
        {
            return [];
        }

        return results.Run.HasManySeries
            ? results.AcrossSeries.Where(row => row.Model == rival && row is { Scenario: "", PValue: not null })
                .Where(row => results.Variables.Contains(row.Variable))
                .Select(row => AcrossSeries(results, row))
            : tally.Overall.Where(row => results.Variables.Contains(row.Variable)).Select(row => (Markup)
                $"{DieboldMariano(results, row, tally)}{ConfidenceSet(results, row.Variable)}");
    }

    private static Markup DieboldMariano(RunResults results, ComparisonRow overall, ComparisonTally tally)
    {
        Markup model = Name(overall.Model);
        Markup baseline = Name(overall.Baseline);

        // The ranking uses the origins that all models share. With holes, a pair may share more, and rank otherwise.
        bool isReversed = overall.IsBetter != (results.Ranking.Ranked[0].Model == overall.Model);
        Markup opening = results.Run.Targets.Count > 1 ? $"For {Name(overall.Variable)}, the"
            : isReversed && overall.RelativeLoss != 1 ? $"On all the origins that these two share, the"
            : (Markup)$"The";
        if (overall.RelativeLoss == 1)
        {
            return $"{opening} errors of {model} and {baseline} are equal.";
        }

        if (overall.DmPValue is null)
        {
            string reason = overall.Message != "" ? $" ({overall.Message})" : "";
            return $"{opening} difference between {model} and {baseline} could not be tested{reason}.";
        }

        bool better = overall.IsBetter;
        Markup lead = better ? $"lead of {model} over {baseline}" : (Markup)$"lead of {baseline} over {model}";
        string test = $"Diebold–Mariano {PEquals(overall.DmPValue)}";
        if (better && IsLuckOfTheBest(results, overall))
        {
            string rivals = Count(results.Ranking.Ranked.Count - 1, "model");
            return $"{opening} {lead} could be chance ({test}), since it is the best of {rivals} set against it.";
        }

        if (ComparisonTally.IsSignificant(overall))
        {
            return $"{opening} {lead} is unlikely to be chance ({test}).";
        }

        List<ComparisonRow> steps = tally.Steps.FindAll(row => row.Variable == overall.Variable);
        List<ComparisonRow> clear =
            steps.FindAll(row => ComparisonTally.IsSignificant(row) && row.IsBetter == better);
        Markup exception = clear.Count switch
        {
            0 => new Markup(),
            1 => $", though it is significant at step {clear[0].Step!.Value}",
            _ => $", though it is significant at {clear.Count} of the {steps.Count} steps",
        };
        return $"{opening} {lead} could be chance ({test}){exception}.";
    }

    // The best of many passes a test that is meant for one. Its lead stands if Bonferroni's bound or the confidence
    // set, which both allow for the choice, bears it out.
    private static bool IsLuckOfTheBest(RunResults results, ComparisonRow overall) =>
        ComparisonTally.IsSignificant(overall)
        && overall.DmPValue * (results.Ranking.Ranked.Count - 1) >= Levels.Significance
        && (results.Comparisons.GetValueOrDefault(overall.Baseline)?.Overall ?? [])
            .Any(row => row.Variable == overall.Variable && ComparisonTally.IsInSet(row));

    private static Markup ConfidenceSet(RunResults results, string variable)
    {
        List<ComparisonRow> candidates =
        [
            .. results.Ranking.Ranked
                .SelectMany(row => results.Comparisons.GetValueOrDefault(row.Model)?.Overall ?? [])
                .Where(row => row.Variable == variable && row.McsPValue is not null),
        ];
        List<string> members = [.. candidates.Where(ComparisonTally.IsInSet).Select(row => row.Model)];
        if (members.Count == 0)
        {
            return new Markup();
        }

        List<string> others = [.. candidates.Select(row => row.Model).Except(members)];
        Markup verdict = members.Count == 1 ? $"holds {Name(members[0])} alone"
            : others.Count == 0 ? $"rules out no model"
            : members.Count > Math.Max(2, others.Count)
                ? $"rules out {(others.Count <= 3 ? "only " : "")}{Names(others)}"
            : (Markup)$"keeps {Names(members)}, and rules out {Names(others)}";
        return $" The 90% model confidence set {verdict}.";
    }

    private static Markup AcrossSeries(RunResults results, ComparisonSummaryRow row)
    {
        Markup sentence = results.Run.Targets.Count > 1 ? $"For {Name(row.Variable)}, " : new Markup();
        sentence.Add($"{Name(row.Model)} has a lower {MeasureNames.Abbreviate(row.Measure)} than ");
        sentence.Add($"{Name(row.Baseline)} in {OutOf(row.Wins, row.Count)} series, and a higher one in ");
        sentence.Add($"{Amount(row.Losses)}. ");

        // The best of many passes a test that is meant for one, so it must pass Bonferroni's bound.
        int rivals = results.Ranking.Ranked.Count - 1;
        string test = $"Wilcoxon {PEquals(row.PValue)}";
        string verdict = row.PValue * (row.Wins > row.Losses ? rivals : 1) < Levels.Significance
            ? $"is unlikely to be chance ({test})"
            : row.PValue < Levels.Significance
            ? $"could be chance ({test}), since it is the best of {Count(rivals, "model")} set against the baseline"
            : $"could be chance ({test})";
        return $"{sentence}The difference {verdict}.";
    }
}
