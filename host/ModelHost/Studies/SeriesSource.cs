using ModelHost.Data;

namespace ModelHost.Studies;

/// <summary>
/// The series of a study. Each is made when asked for, so that memory does not grow with their number.
/// </summary>
/// <param name="Count">How many there are.</param>
/// <param name="Get">Makes one.</param>
/// <param name="Shape">
/// One with the same times and length, which costs less to make: what checks and plans need.
/// </param>
internal sealed record SeriesSource(int Count, Func<int, TimeSeries> Get, Func<int, TimeSeries> Shape)
{
    /// <summary>The data file as the study names it and its hash; null for a simulation.</summary>
    public (string Path, string Sha256)? Input { get; init; }

    /// <summary>The scenarios and their truth; null for a file.</summary>
    public SimulationStudy? Simulation { get; init; }

    /// <summary>The series that stand for all in a check of lengths: one of each scenario, or each of a file.</summary>
    public IEnumerable<int> Distinct => Simulation is { } simulation
        ? simulation.Scenarios.Select((_, index) => index * simulation.Replicates)
        : Enumerable.Range(0, Count);

    /// <summary>What the reader did that the user must hear of.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The name of a series' scenario, which is empty unless there are several.</summary>
    public string ScenarioOf(string series) => Simulation?.ScenarioOf(series).Name ?? "";

    /// <summary>What a check of lengths calls a series.</summary>
    public string Describe(string series) => ScenarioOf(series) is not "" and string scenario ? $"scenario {scenario}"
        : series == "" || Simulation is not null ? "the series"
        : $"series '{series}'";
}
