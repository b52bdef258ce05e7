using System.ComponentModel;
using System.Text.Json.Nodes;
using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>A model whose forecasts were made elsewhere, and are only scored here.</summary>
internal sealed record ImportPlan(string Name, Place Place) : ModelPlan(Name, Place)
{
    public const string Key = "forecasts";

    /// <summary>The file as the study names it, and its hash.</summary>
    public required (string Path, string Sha256) Input { get; init; }

    /// <summary>Which of the file's models this is, if it names any.</summary>
    public required string? Model { get; init; }

    /// <summary>How the study said to read the file, if it did.</summary>
    public required DataOptions? Reading { get; init; }

    /// <summary>What the reader decided that could be wrong.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>The forecasts, by the name of their series.</summary>
    public required ILookup<string, GivenForecast> Forecasts { get; init; }

    /// <summary>The forecasts of series that the data do not have.</summary>
    public required IReadOnlyList<GivenForecast> OfOtherSeries { get; init; }

    public override JsonObject ToJson() =>
        OptionJson.Record(new ImportSection { Forecasts = Input.Path, Model = Model, Read = Reading });
}

internal sealed record ImportSection
{
    [Description("A file of forecasts made elsewhere, relative to the study. It needs origin, step and mean.")]
    public required string Forecasts { get; init; }

    [Description("Which to take of the models in the file's `model` column: by default, each.")]
    public string? Model { get; init; }

    [Description("How to read the file, with keys of `data` such as decimal or date-format.")]
    public DataOptions? Read { get; init; }
}
