using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Makes summary-truth.csv, holding one replicate in memory at a time.</summary>
internal sealed class MeasureMeans(StudyPlan study)
{
    // With failures, three models can each beat the next on the replicates that they share.
    private const int MostPairings = 3;

    private readonly OrderedDictionary<(string Scenario, string Variable, Measure Measure), MeasureComparison> all = [];

    public IEnumerable<TruthSummaryRow> Of(ResultFolder folder, SimulationStudy simulation)
    {
        foreach (IEnumerable<Measurement[]> stream in new Measures(folder, simulation, study).Streams)
        {
            Summarize(stream);
        }

        var failures = folder.Read<ModelRow>().Where(row => row.Status == FitStatus.Failed)
            .CountBy(row => (study.Series.ScenarioOf(row.Series), row.Model, row.Variable))
            .ToDictionary();
        var byScenario = all.ToLookup(cell => cell.Key.Scenario);
        return
            from scenario in simulation.Scenarios
            from cell in byScenario[scenario.Name]
            from row in cell.Value.ToRows(
                scenario.Name,
                cell.Key.Variable,
                model => failures.GetValueOrDefault((scenario.Name, model, cell.Key.Variable)))
            select row;
    }

    private void Summarize(IEnumerable<Measurement[]> stream)
    {
        int first = all.Count;
        Pass(stream, (comparison, values) => comparison.Add(values));
        List<MeasureComparison> open = [.. all.Values.Skip(first)];
        for (int pairing = 0; pairing < MostPairings; pairing++)
        {
            open = open.FindAll(comparison => comparison.ChooseBest());
            open.ForEach(comparison => comparison.ClearGaps());
            HashSet<MeasureComparison> changed = [.. open];
            Pass(open.Count > 0 ? stream : [], (comparison, values) =>
            {
                if (changed.Contains(comparison))
                {
                    comparison.AddGaps(values);
                }
            });
        }
    }

    private void Pass(IEnumerable<Measurement[]> stream, Action<MeasureComparison, Dictionary<string, double?>> take)
    {
        foreach (Measurement[] series in stream.Where(series => series.Length > 0))
        {
            string scenario = study.Series.ScenarioOf(series[0].Key.Series);
            foreach (var cell in series.GroupBy(one => (scenario, one.Key.Variable, one.Measure)))
            {
                if (!all.TryGetValue(cell.Key, out MeasureComparison? comparison))
                {
                    all[cell.Key] = comparison = new MeasureComparison(cell.Key.Measure, study.Baseline);
                }

                IEnumerable<Measurement> models = cell.DistinctBy(one => one.Key.Model);
                take(comparison, models.ToDictionary(one => one.Key.Model, one => one.Value));
            }
        }
    }
}
