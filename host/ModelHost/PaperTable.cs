using System.Text.Json;
using ModelHost.Results;
using ModelHost.Tables;

namespace ModelHost;

/// <summary>What a table for a paper sets the models against.</summary>
public enum TableAxis
{
    /// <summary>The scenarios of a simulation.</summary>
    Scenario,

    /// <summary>The steps of a backtest.</summary>
    Step,

    /// <summary>The series of a backtest.</summary>
    Series,
}

/// <summary>A table of any run, for a paper. Each property is a flag of <c>modelhost table</c>.</summary>
public sealed record PaperTable
{
    /// <summary>Such as <c>curve_error</c> or <c>crps</c>; null for what ranks the models.</summary>
    public string? Measure { get; init; }

    /// <summary>Null for the scenarios of a simulation, and otherwise the steps.</summary>
    public TableAxis? By { get; init; }

    /// <summary>The scenario, or a part of its name, to whose size the rejection rates are adjusted.</summary>
    public string? Null { get; init; }

    /// <summary>How to write the table.</summary>
    public TableFormat Format { get; init; }

    /// <summary>The table of the results in a folder.</summary>
    /// <exception cref="InputException">The folder holds no results, or they have no such table.</exception>
    public string Write(string folder, CancellationToken cancellation = default)
    {
        var place = new Place(folder);
        if (!File.Exists(Path.Combine(folder, RunManifest.FileName)))
        {
            throw new InputException(place, "there are no results here. Give the folder that `modelhost run` named");
        }

        try
        {
            MeasureTable table = Read(new ResultFolder(folder, cancellation), place);
            return Format switch
            {
                TableFormat.Markdown => PlainTables.Markdown(table),
                TableFormat.Latex => LatexTable.Write(table),
                TableFormat.Csv => PlainTables.Csv(table),
                _ => throw new InvalidOperationException($"{Format} is no format of a table."),
            };
        }
        catch (Exception fault) when (fault is JsonException or InvalidDataException)
        {
            throw new InputException(place, $"these results are damaged: {fault.Message}");
        }
    }

    private MeasureTable Read(ResultFolder folder, Place place)
    {
        RunManifest run = folder.ReadManifest();
        bool isSimulated = run.Scenarios.Count > 0;
        return (By ?? (isSimulated || run.Inputs.Count == 0 ? TableAxis.Scenario : TableAxis.Step)) switch
        {
            TableAxis.Scenario when isSimulated => new ScenarioTables(folder, run, place).Read(Measure, Null),
            TableAxis.Scenario => throw new InputException(place, run.Inputs.Count == 0
                ? $"these results were written by {run.Tool}, and lack Monte Carlo errors. Run the study again"
                : "these results are of a data file, which has no scenarios. Use --by step or --by series"),
            _ when Null is not null => throw new InputException(
                place, "a null scenario adjusts the rejection rates of a simulation, in a table by scenario"),
            TableAxis.Step => new ScoreTables(folder, run, Measure, place).ByStep(),
            _ => new ScoreTables(folder, run, Measure, place).BySeries(),
        };
    }
}
