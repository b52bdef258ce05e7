using ModelHost.Reports.Reading;
using ModelHost.Reports.Writing;
using static ModelHost.Reports.Writing.Prose;

namespace ModelHost.Reports.Findings;

/// <summary>Which model wins which scenarios of a simulation, and whether by more than the Monte Carlo error.</summary>
internal static class Winners
{
    private const int MostNamed = 4;

    public static IEnumerable<Markup> Say(RunResults results)
    {
        List<ScenarioLead> leads = results.Simulation.Leads;
        string score = MeasureNames.SpellOut(results.Ranking.Criterion);
        if (leads is [{ Next: { } next } only])
        {
            string verdict =
                only.IsClear ? "more than twice its Monte Carlo error" : "which could be Monte Carlo error";
            return
            [
                $"""
                {Name(only.Best.Model)} has the least {score}: {Estimate(only.Best.Mean, only.Best.McError)}, with its
                Monte Carlo error in brackets. On the same series {Name(next.Model)} comes next, behind by
                {Estimate(next.Gap, next.GapMcError)}, {verdict}.
                """,
            ];
        }

        if (leads.Count == 0)
        {
            return [];
        }

        string cases = results.Run.Targets.Count > 1 ? "cases (each a variable of a scenario)" : "scenarios";
        List<ScenarioLead> open = leads.FindAll(lead => !lead.IsClear);
        Markup opening = $"By the {score}, a model leads by more than twice the Monte Carlo error of its gap in ";
        opening.Add($"{OutOf(leads.Count - open.Count, leads.Count)} {cases}.");
        return
        [
            opening,
            .. leads.Where(lead => lead.IsClear).GroupBy(lead => lead.Best.Model)
                .OrderByDescending(wins => wins.Count())
                .Select(wins => (Markup)$"{Name(wins.Key)} wins {Where(results, [.. wins])}."),
            .. open.Count > 0 ? [$"There is no clear winner in {Where(results, open)}."] : Array.Empty<Markup>(),
        ];
    }

    // A process that is won at every length and setting is named once.
    private static Markup Where(RunResults results, List<ScenarioLead> some)
    {
        Dictionary<string, string> processes = results.Run.Scenarios.ToDictionary(one => one.Name, one => one.Process);
        Dictionary<string, int> sizes =
            results.Simulation.Leads.CountBy(lead => processes[lead.Best.Scenario]).ToDictionary();
        List<Markup> places =
        [
            .. some.GroupBy(lead => processes[lead.Best.Scenario]).SelectMany(process =>
                process.Key != "" && process.Count() > 1 && process.Count() == sizes[process.Key]
                    ? [$"{(some[0].IsClear ? "every" : "any")} scenario of {Name(process.Key)}"]
                    : process.Select(lead => Name(Caption(lead.Best.Scenario, results.Which(lead.Best.Variable))))),
        ];
        return some.Count == results.Simulation.Leads.Count ? $"{(some[0].IsClear ? "all" : "any")} of them"
            : places.Count <= MostNamed + 1 ? Listed(places)
            : Listed([.. places.Take(MostNamed), $"{places.Count - MostNamed} others"]);
    }
}
