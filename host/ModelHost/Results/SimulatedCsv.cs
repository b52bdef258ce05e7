using System.Globalization;
using System.Text;
using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Writes simulated series as plain CSV: the series, the time, then the values.</summary>
internal sealed class SimulatedCsv : IDisposable
{
    private readonly StreamWriter output;
    private readonly IReadOnlyList<string> names;

    private SimulatedCsv(Stream stream, IReadOnlyList<string> names)
    {
        this.names = names;
        output = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true);
        output.Write($"series,time,{string.Join(',', names.Select(CellText.Escape))}\n");
    }

    private IReadOnlyDictionary<string, IReadOnlyList<string>>? Categories { get; init; }

    /// <summary>Every equation of every replicate. A process leaves empty the columns that only others have.</summary>
    public static void Write(SimulationStudy simulation, Stream stream, CancellationToken cancellation)
    {
        string[] names = [.. simulation.Scenarios.SelectMany(scenario => scenario.Simulator.Names).Distinct()];
        using var csv = new SimulatedCsv(stream, names);
        foreach (Scenario scenario in simulation.Scenarios)
        {
            Simulator simulator = scenario.Simulator;
            for (int replicate = 1; replicate <= simulation.Replicates; replicate++)
            {
                cancellation.ThrowIfCancellationRequested();
                Dictionary<string, ReadOnlyMemory<double>> columns = simulator.Names.Zip(
                    simulation.Run(scenario, replicate),
                    (name, values) => (name, (ReadOnlyMemory<double>)values.AsMemory(simulator.First))).ToDictionary();
                csv.Add(
                    scenario.SeriesName(replicate),
                    row => SeriesCalendar.Index.Label(row),
                    Array.ConvertAll(names, name => columns.GetValueOrDefault(name)));
            }
        }
    }

    /// <summary>Series that follow a model's data.</summary>
    public static void Write(
        ForecastingModel model, int replicates, Func<int, ReadOnlyMemory<double>[]> draw, Stream stream)
    {
        // A model that cannot be simulated leaves no header behind.
        ReadOnlyMemory<double>[] first = draw(1);
        using var csv = new SimulatedCsv(stream, model.Series.Data.Names) { Categories = model.Series.Categories };
        for (int replicate = 1; replicate <= replicates; replicate++)
        {
            string name = replicate.ToString(CultureInfo.InvariantCulture);
            csv.Add(name, row => model.TimeAt(row + 1), replicate == 1 ? first : draw(replicate));
        }
    }

    public void Dispose() => output.Dispose();

    private void Add(string series, Func<int, string> time, ReadOnlyMemory<double>[] columns)
    {
        string name = CellText.Escape(series);
        for (int row = 0, rows = columns.Max(column => column.Length); row < rows; row++)
        {
            output.Write($"{name},{time(row)}");
            for (int column = 0; column < columns.Length; column++)
            {
                output.Write(',');
                output.Write(row < columns[column].Length ? Cell(column, columns[column].Span[row]) : "");
            }

            output.Write('\n');
        }
    }

    private string Cell(int column, double value) => double.IsNaN(value) ? ""
        : Categories?.GetValueOrDefault(names[column]) is { } labels
            ? CellText.Escape(labels.First(label => Category.CodeOf(label) == value))
        : (value + 0.0).ToString(CultureInfo.InvariantCulture);
}
