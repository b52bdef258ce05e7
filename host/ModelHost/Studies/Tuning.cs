using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>How a model chooses among its candidates at each fit.</summary>
/// <param name="Validation">What splits the rows.</param>
/// <param name="Score">What judges the held-out forecasts.</param>
/// <param name="Horizon">They reach 1 to this many steps.</param>
/// <param name="Candidates">Each has the model's name, so that all draw the same random numbers.</param>
internal sealed record Tuning(
    Choice Validation, Choice Score, int Horizon, IReadOnlyList<(string Label, FitPlan Plan)> Candidates)
{
    public const string Key = "tune";

    /// <exception cref="ModelException">The validation failed, or a split is unsound.</exception>
    public Split[] SplitsOf(int count, RandomSource random) => Splits.Checked(
        Validation.Call((IValidation plugin) => plugin.Splits(count, random)), count, $"{Validation.Plugin}");

    /// <summary>The whole model: the keys that all candidates share, and under each candidate its own.</summary>
    public JsonObject ToJson()
    {
        JsonObject[] all = [.. Candidates.Select(candidate => candidate.Plan.ToJson())];
        JsonObject Part(JsonObject whole, Func<string, bool> takes) => new(
            whole.Where(key => takes(key.Key)).Select(key => KeyValuePair.Create(key.Key, key.Value?.DeepClone())));
        bool IsShared(string key) => all.All(other => JsonNode.DeepEquals(other[key], all[0][key]));

        JsonObject json = Part(all[0], key => key == "fitter" || IsShared(key));
        json[Key] = new JsonObject
        {
            ["by"] = Validation.ToJson(),
            ["score"] = Score.ToJson(),
            ["horizon"] = Horizon,
            ["candidates"] = new JsonObject(Candidates.Select((candidate, i) =>
                KeyValuePair.Create(candidate.Label, (JsonNode?)Part(all[i], key => !IsShared(key))))),
        };
        return json;
    }
}

/// <summary>The keys of a model's <c>tune</c>.</summary>
internal sealed record TuneSection
{
    [Description("The validation, which splits the rows into fitted and held out.")]
    public DocumentNode? By { get; init; }

    [Description("The score of the held-out forecasts. The lowest wins.")]
    public DocumentNode? Score { get; init; }

    [Description("The held-out rows are forecast 1 to this many steps ahead.")]
    [Range(1, Limits.Horizon)]
    public int Horizon { get; init; } = 1;

    [Description("By name, further keys of the model, for candidates that no list can give.")]
    public DocumentNode? Candidates { get; init; }
}
