using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace ModelHost.Tables;

/// <summary>run.json: what was run, on what, with what, and which files came of it.</summary>
internal sealed class RunManifest
{
    public const string FileName = "run.json";

    public required int Version { get; init; }

    public required string Tool { get; init; }

    public required string Name { get; init; }

    public required long Seed { get; init; }

    /// <summary>The study with every list expanded and every default filled in.</summary>
    public required JsonObject Study { get; init; }

    /// <summary>The study as its user wrote it.</summary>
    public required string StudyText { get; init; }

    public required IReadOnlyList<ManifestInput> Inputs { get; init; }

    public required IReadOnlyList<ManifestPlugin> Plugins { get; init; }

    public required ManifestData Data { get; init; }

    /// <summary>The models' names, in the study's order.</summary>
    public required IReadOnlyList<string> Models { get; init; }

    public required string? Baseline { get; init; }

    /// <summary>Per model, the seconds of each stage.</summary>
    public required Dictionary<string, Dictionary<string, double>> Timings { get; init; }

    public required double TestSeconds { get; init; }

    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>Those of a simulation, in order; none for a file, or in the results of an earlier release.</summary>
    public IReadOnlyList<ManifestScenario> Scenarios { get => field ?? []; init; }
}

/// <summary>A scenario of a simulation.</summary>
/// <param name="Name">Its name in the tables, which is empty for the only one.</param>
/// <param name="Process">Its process, if there are several.</param>
/// <param name="Family">Its name less the length.</param>
/// <param name="Length">The rows of each series.</param>
/// <param name="FitSeconds">Per model, how long a fit took.</param>
internal sealed record ManifestScenario(
    string Name, string Process, string Family, int Length, Dictionary<string, ManifestSeconds> FitSeconds);

/// <summary>A mean time over the replicates, with its Monte Carlo error.</summary>
internal sealed record ManifestSeconds(int Count, double Mean, double? McError);

/// <summary>A data file, as the study names it.</summary>
internal sealed record ManifestInput(string Path, string Sha256);

/// <summary>A plugin that the study uses.</summary>
internal sealed record ManifestPlugin(string Kind, string Name, string Version, string Sha256)
{
    /// <summary>For a script, its language and that one's version.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Interpreter { get; init; }
}

/// <summary>The data in brief. The rows and the period are those of the first series.</summary>
internal sealed record ManifestData(
    IReadOnlyList<string> Targets,
    IReadOnlyList<string> Known,
    int SeriesCount,
    int Rows,
    int? Period,
    IReadOnlyList<string> Notes);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RunManifest))]
internal sealed partial class RunManifestJson : JsonSerializerContext;
