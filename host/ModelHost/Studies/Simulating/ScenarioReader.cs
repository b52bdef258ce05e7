using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>Crosses the processes, lengths and parameters of <c>data.simulate</c>, and checks them.</summary>
internal sealed class ScenarioReader(SimulateSection section, DocumentNode node, Binder binder)
{
    private const string Length = "length";

    private IReadOnlyDictionary<string, IReadOnlyList<double>> Parameters { get; } =
        section.Parameters ?? new Dictionary<string, IReadOnlyList<double>>();

    /// <returns>The scenarios, processes outermost; none if the lists are at fault.</returns>
    public IReadOnlyList<Scenario> Read()
    {
        int before = binder.ErrorCount;
        IReadOnlyList<MapEntry> processes = Processes();
        CheckLists(processes);
        if (binder.ErrorCount > before)
        {
            return [];
        }

        Scenario[] scenarios = [.. processes.SelectMany(process => Cross(process, processes))];
        foreach (string idle in Parameters.Keys.Except(scenarios.SelectMany(one => one.Simulator.UsedParameters)))
        {
            if (binder.ErrorCount == before)
            {
                binder.Report(node["parameters"]!.PlaceOf(idle), $"no equation uses the parameter '{idle}'");
            }
        }

        return scenarios;
    }

    private static string Join(IEnumerable<string> parts) => string.Join('/', parts.Where(part => part != ""));

    private IReadOnlyList<MapEntry> Processes()
    {
        IReadOnlyList<MapEntry> processes = (node["equations"], node["processes"]) switch
        {
            (MapNode equations, null) => [new MapEntry(new ScalarNode(equations.Place, ""), equations)],
            (null, MapNode named) => named.Entries,
            _ => [],
        };
        if (processes.Count == 0)
        {
            binder.Report(node.Place, "`simulate` needs either `equations` or `processes`");
        }

        foreach ((ScalarNode name, DocumentNode equations) in processes)
        {
            if (equations is not MapNode { Entries.Count: > 0 })
            {
                binder.Report(equations.Place, "a process needs an equation, such as y: normal(0, 1)");
            }

            if (section.Processes is not null && (string.IsNullOrWhiteSpace(name.Text) || name.Text.Contains('/')))
            {
                binder.Report(name.Place, "a process needs a name with no slash, since slashes part a scenario's name");
            }
        }

        return processes;
    }

    private void CheckLists(IReadOnlyList<MapEntry> processes)
    {
        CheckList([.. section.Length.Select(length => (double)length)], Length, node.PlaceOf(Length));
        foreach ((string name, IReadOnlyList<double> values) in Parameters)
        {
            Place place = node["parameters"]!.PlaceOf(name);
            CheckList(values, name, place);
            if (name is "pi" or Length || processes.Any(process => process.Value[name] is not null))
            {
                binder.Report(place, $"'{name}' has a meaning already. Give the parameter another name");
            }
        }

        double count = Parameters.Values.Aggregate(
            (double)processes.Count * section.Length.Count, (product, values) => product * values.Count);
        if (count > Limits.Scenarios || count * section.Replicates > Limits.Replicates)
        {
            binder.Report(node.Place, FormattableString.Invariant(
                $"{count} scenarios of {section.Replicates} replicates pass the limit of {Limits.Scenarios} scenarios ")
                + $"or that of {Limits.Replicates} series");
        }

        int widest = processes.Select(one => (one.Value as MapNode)?.Entries.Count ?? 0).DefaultIfEmpty().Max();
        if (((long)section.Length.DefaultIfEmpty().Max() + section.BurnIn) * widest > Limits.SimulatedValues)
        {
            binder.Report(node.Place, $"one series passes the limit of {Limits.SimulatedValues} values");
        }
    }

    private void CheckList(IReadOnlyList<double> values, string name, Place place)
    {
        if (values.Count == 0 || values.Distinct().Count() < values.Count)
        {
            binder.Report(place, values.Count == 0 ? $"`{name}` lists no value" : $"`{name}` lists a value twice");
        }
    }

    private IEnumerable<Scenario> Cross(MapEntry process, IReadOnlyList<MapEntry> all)
    {
        string name = all.Count > 1 ? process.Key.Text : "";
        Dictionary<string, Simulator> made = [];
        return
            from length in section.Length
            from setting in Settings()
            let values = new Dictionary<string, double>(setting) { [Length] = length }
            let label = Join(setting
                .Where(value => Parameters[value.Key].Count > 1)
                .Select(value => FormattableString.Invariant($"{value.Key}={value.Value}")))
            let simulator = SimulatorFor(label, values)
            let rows = section.Length.Count > 1 ? FormattableString.Invariant($"{Length}={length}") : ""
            select new Scenario
            {
                Name = Join([name, rows, label]),
                Process = name,
                Family = Join([name, label]),
                Length = length,
                Simulator = simulator,
                Coefficients = new TrueCoefficientReader(all, process, simulator, values, binder).Read(section.Truth),
            };

        // Lengths share a simulator, and so the work of deriving its truth, unless the equations read the length.
        Simulator SimulatorFor(string label, Dictionary<string, double> values) =>
            made.TryGetValue(label, out Simulator? known) && !known.UsedParameters.Contains(Length)
                ? known
                : made[label] = new Simulator((MapNode)process.Value, values, section.BurnIn, binder);
    }

    // Every combination of the parameters' values, the last parameter varying fastest.
    private IEnumerable<OrderedDictionary<string, double>> Settings() => Parameters.Aggregate(
        (IEnumerable<OrderedDictionary<string, double>>)[[]],
        (settings, parameter) =>
            from setting in settings
            from value in parameter.Value
            select new OrderedDictionary<string, double>(setting) { [parameter.Key] = value });
}
