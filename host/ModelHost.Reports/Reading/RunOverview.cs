using System.Text.Json.Nodes;

namespace ModelHost.Reports.Reading;

/// <summary>What the report takes from run.json. It leaves the timings, so that equal runs give equal pages.</summary>
internal sealed class RunOverview(RunManifest manifest)
{
    public string Name => manifest.Name;

    public string Tool => manifest.Tool;

    public string Seed => FormattableString.Invariant($"{manifest.Seed}");

    public string StudyText => manifest.StudyText;

    public string Baseline => manifest.Baseline ?? "";

    /// <summary>The models' names, in the study's order.</summary>
    public IReadOnlyList<string> Models => manifest.Models;

    public IReadOnlyList<ManifestInput> Inputs => manifest.Inputs;

    public IReadOnlyList<ManifestPlugin> Plugins => manifest.Plugins;

    public IReadOnlyList<string> Targets => manifest.Data.Targets;

    public IReadOnlyList<string> Known => manifest.Data.Known;

    /// <summary>What the reader of the data guessed or left out.</summary>
    public IReadOnlyList<string> Notes => manifest.Data.Notes;

    public int SeriesCount => manifest.Data.SeriesCount;

    public int RowCount => manifest.Data.Rows;

    public bool HasManySeries => SeriesCount > 1;

    /// <summary>Those of a simulation; none for a file.</summary>
    public IReadOnlyList<ManifestScenario> Scenarios => manifest.Scenarios;

    public bool HasManyScenarios => Scenarios.Count > 1;

    /// <summary>Whether a model pools others, as the one that a study recommends often does.</summary>
    public bool IsPool(string model) => Definition(model)?["combine"] is not null;

    private JsonNode? Definition(string model) => manifest.Study["models"]?[model];
}
