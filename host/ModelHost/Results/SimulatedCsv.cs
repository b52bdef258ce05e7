using System.Globalization;
using System.Text;
using ModelHost.Data;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Writes simulated series as plain CSV: the series, the time, then the values.</summary>
internal sealed class SimulatedCsv : IDisposable
{
    private readonly StreamWriter output;

    public SimulatedCsv(Stream stream, IEnumerable<string> columns)
    {
        output = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true);
        output.Write($"series,time,{string.Join(',', columns.Select(CellText.Escape))}\n");
    }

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

    public void Add(string series, Func<int, string> time, IReadOnlyList<ReadOnlyMemory<double>> columns)
    {
        string name = CellText.Escape(series);
        for (int row = 0, rows = columns.Max(column => column.Length); row < rows; row++)
        {
            output.Write($"{name},{time(row)}");
            foreach (ReadOnlyMemory<double> column in columns)
            {
                double value = row < column.Length ? column.Span[row] : double.NaN;
                output.Write(',');
                output.Write(double.IsNaN(value) ? "" : (value + 0.0).ToString(CultureInfo.InvariantCulture));
            }

            output.Write('\n');
        }
    }

    public void Dispose() => output.Dispose();
}
