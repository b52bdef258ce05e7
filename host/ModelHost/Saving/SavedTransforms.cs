using System.Text.Json;
using System.Text.Json.Nodes;
using ModelHost.Studies;
using ModelHost.Transforms;

namespace ModelHost.Saving;

/// <summary>
/// The JSON of an estimated transform. An outside one is its plugin and its map. A built-in one is its map alone, which
/// says what it is, and which any built-in transform loads.
/// </summary>
internal static class SavedTransforms
{
    private const string Plugin = "plugin", Map = "map";

    public static IReadOnlyList<IReadOnlyList<JsonElement>> Save(TransformChain chain) =>
        [.. chain.Steps.Select(step => step.Select(Save).ToArray())];

    /// <param name="steps">What was saved: for each step in order, one per target.</param>
    /// <param name="columns">The names of the model's columns.</param>
    /// <param name="restore">Makes a plugin from its name and options.</param>
    public static TransformChain Load(
        IReadOnlyList<IReadOnlyList<JsonElement>> steps,
        IReadOnlyList<string> columns,
        Func<JsonElement, Choice> restore)
    {
        TransformMap LoadOne(JsonElement saved)
        {
            bool isOutside = saved.TryGetProperty(Plugin, out JsonElement plugin);
            Choice choice = restore(isOutside ? plugin : Element(new() { ["use"] = StudyDefaults.SavedTransform }));
            var map = new PredictorJson(isOutside ? saved.GetProperty(Map) : saved, columns);
            return new TransformMap(choice, new(choice.Call((ITransform transform) => transform.Load(map))));
        }

        return new TransformChain([.. steps.Select(step => step.Select(LoadOne).ToArray())]);
    }

    private static JsonElement Save(TransformMap transform)
    {
        JsonElement map = transform.Choice.Guard(() => PredictorJson.Save(transform.Fit.Map));
        return transform.Choice.IsOutside
            ? Element(new() { [Plugin] = transform.Choice.ToJson(), [Map] = JsonNode.Parse(map.GetRawText()) })
            : map;
    }

    private static JsonElement Element(JsonObject node) => JsonElement.Parse(node.ToJsonString());
}
