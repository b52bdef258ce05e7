using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>
/// Opens the study's <c>data</c>: reads the file or compiles the simulation, and checks the column names.
/// </summary>
internal sealed class DataSectionReader(StudyFile study, DocumentNode node, Binder binder)
{
    private DataSection Section => study.Data;

    /// <returns>The targets and inputs as far as they are known, and the series unless there was a fault.</returns>
    public (Specification Columns, SeriesSource? Series) Read(string folder, CancellationToken cancellation)
    {
        var columns = new Specification { Targets = Section.Target, Inputs = Section.Known };
        if (Section.File is null == Section.Simulate is null)
        {
            binder.Report(node.Place, "`data` needs either `file` or `simulate`");
            return (columns, null);
        }

        try
        {
            return Section.File is { } file ? ReadFile(file, folder, cancellation) : Simulate(Section.Simulate!);
        }
        catch (DataOptionException fault)
        {
            binder.Report(node.PlaceOf(Option.KeyOf(fault.Property)), fault.Message);
        }
        catch (InputException fault)
        {
            binder.Report(fault);
        }

        return (columns, null);
    }

    private (Specification, SeriesSource?) ReadFile(string name, string folder, CancellationToken cancellation)
    {
        string path = name == "-" ? name : Path.Combine(folder, name.Replace('\\', Path.DirectorySeparatorChar));
        if (name != "-" && !File.Exists(path))
        {
            throw new InputException(
                node.PlaceOf("file"), $"there is no file '{path}'. Paths are relative to the study");
        }

        DataFile file = DataReader.Read(path, Section, cancellation);
        int before = binder.ErrorCount;
        Specification columns = Choose(file.Columns, () => file.NumericColumns, column => file.FindColumn(column));
        if (binder.ErrorCount > before)
        {
            return (columns, null);
        }

        IReadOnlyList<TimeSeries> series = file.Select(columns.Targets, columns.Inputs);
        columns = columns with { CategoricalInputs = [.. series[0].Categories.Keys] };
        return (columns, new SeriesSource(series.Count, index => series[index], index => series[index])
        {
            Input = (name, file.Sha256),
            Notes = file.Warnings,
        });
    }

    private (Specification, SeriesSource?) Simulate(SimulateSection section)
    {
        int before = binder.ErrorCount;
        foreach (Option option in Option.Of(typeof(DataOptions)).Where(option => node[option.Key] is not null))
        {
            binder.Report(node.PlaceOf(option.Key), $"`{option.Key}` applies to a file, not to a simulation");
        }

        IReadOnlyList<Scenario> scenarios = new ScenarioReader(section, node["simulate"]!, binder).Read();
        if (scenarios.Count == 0)
        {
            return (new Specification { Targets = Section.Target, Inputs = Section.Known }, null);
        }

        string[] names = [.. scenarios.SelectMany(scenario => scenario.Simulator.Names).Distinct()];
        Specification columns = Choose(names, () => names, name => names.FirstOrDefault(name.Equals));
        var processes = node["simulate"]!["processes"] as MapNode;
        foreach ((ScalarNode process, DocumentNode equations) in processes?.Entries ?? [])
        {
            IEnumerable<string> wanted = columns.Targets.Concat(columns.Inputs).Intersect(names);
            foreach (string name in wanted.Where(n => equations[n] is null))
            {
                binder.Report(process.Place, $"process '{process}' has no equation for {name}");
            }
        }

        return (columns, binder.ErrorCount > before ? null : new SimulationStudy(scenarios, study, columns).ToSource());
    }

    private Specification Choose(
        IReadOnlyList<string> all, Func<IReadOnlyList<string>> numeric, Func<string, string?> find)
    {
        HashSet<string> taken = [];
        foreach (DocumentNode name in (node["target"]?.AsList() ?? []).Concat(node["known"]?.AsList() ?? []))
        {
            if (find($"{name}".Trim()) is not { } column)
            {
                binder.Report(name.Place, Spelling.Unknown("column", $"{name}", all));
            }
            else if (!taken.Add(column))
            {
                binder.Report(name.Place, $"column '{name}' is named twice among `target` and `known`");
            }
        }

        IReadOnlyList<string> targets = Section.Target.Count > 0 ? Section.Target : [.. numeric().Except(taken)];
        if (Section.Target.Count == 0 && targets.Count != 1)
        {
            binder.Report(node.Place, $"`data` needs a `target`. The columns are: {string.Join(", ", all.Take(20))}");
        }

        return new Specification { Targets = targets, Inputs = Section.Known };
    }
}
