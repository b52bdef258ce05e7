namespace ModelHost.Reports.Reading;

/// <summary>The means of a simulation's measures, by scenario. There are none unless it has replicates.</summary>
internal sealed class SimulationResults
{
    private readonly ILookup<(string Scenario, string Variable, string Measure), TruthSummaryRow> cells;

    public SimulationResults(ResultFolder folder, RunOverview run, string criterion)
    {
        cells = (run.HasManySeries ? folder.Read<TruthSummaryRow>() : [])
            .ToLookup(row => (row.Scenario, row.Variable, row.Measure));
        Criterion = criterion;
        Leads =
        [
            .. from scenario in run.Scenarios
               from variable in run.Targets
               let models = Of(scenario.Name, variable, Criterion).ToList()
               let best = models.Find(row => row.IsBest)
               where best is not null && models.Count(row => row.Mean is not null) > 1
               let rivals = models.Where(row => row != best && row.Gap is not null)
               select new ScenarioLead(best, rivals.MinBy(row => row.Gap)),
        ];
    }

    /// <summary>The measure that ranks the models.</summary>
    public string Criterion { get; }

    /// <summary>Who wins each scenario and variable that has two models to compare.</summary>
    public List<ScenarioLead> Leads { get; }

    /// <summary>Each model's row.</summary>
    public IEnumerable<TruthSummaryRow> Of(string scenario, string variable, string measure) =>
        cells[(scenario, variable, measure)];

    public TruthSummaryRow? Of(string scenario, string variable, string measure, string model) =>
        Of(scenario, variable, measure).FirstOrDefault(row => row.Model == model);
}

/// <summary>The best model in a scenario, and the one nearest to it.</summary>
internal sealed record ScenarioLead(TruthSummaryRow Best, TruthSummaryRow? Next)
{
    public bool IsClear => Next is { IsClearlyBehind: true };
}
