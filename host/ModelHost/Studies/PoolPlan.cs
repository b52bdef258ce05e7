using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Nodes;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>A model that pools the paths of others.</summary>
internal sealed record PoolPlan(string Name, Place Place, IReadOnlyList<ModelPlan> Members, PoolSection Options)
    : ModelPlan(Name, Place)
{
    public override IEnumerable<FitPlan> Fits => Members.SelectMany(member => member.Fits);

    /// <summary>What the key <c>rehearse</c> stands for: a combiner that only says which members go on.</summary>
    public Choice? Screen { get; init; }

    public required Choice Combiner { get; init; }

    public override IEnumerable<Choice> Choices =>
        Members.SelectMany(member => member.Choices).Concat(new[] { Screen, Combiner }.OfType<Choice>());

    public override JsonObject ToJson()
    {
        JsonObject json = OptionJson.Record(Options with { Combine = [.. Members.Select(member => member.Name)] });
        if (Options.Combiner is not null)
        {
            json.Remove("weights");
            json["combiner"] = Combiner.ToJson();
        }

        return json;
    }
}

internal sealed record PoolSection : PluginOptions
{
    [Description("The models whose paths are pooled.")]
    public required IReadOnlyList<string> Combine { get; init; }

    [Description("What weighs the members.")]
    public DocumentNode? Combiner { get; init; }

    [Description("Equal weights, or weights from the members' errors before the origin.")]
    public PoolWeights Weights { get; init; }

    [Description("Whether each member keeps its own intervals, or the pool's held-out errors set them.")]
    public PoolIntervals? Intervals { get; init; }

    [Description("Leave out a member whose forecast from the end of the fitted rows runs far away from them.")]
    public bool DropRunaways { get; init; }

    [Description("Choose the members by their forecasts, to this many steps, of the last quarter of the fitted rows.")]
    [Range(1, Limits.Horizon)]
    public int? Rehearse { get; init; }

    [Description("Which members a rehearsal keeps: all that it supports (the default), or only the best.")]
    public PoolKeep? Keep { get; init; }

    [Description("Members that stay unless a rehearsal is long enough to show them clearly worse.")]
    public IReadOnlyList<string> Favour { get; init; } = [];

    [Description("Members that join only if the rehearsal shows them as good as the best of the others.")]
    public IReadOnlyList<string> Doubt { get; init; } = [];

    [Description("A member whose variance is given to all that have none, if the rehearsal supports it.")]
    public string? VarianceOf { get; init; }

    /// <summary>Whether a model is the one named, or one of those that its lists expand to.</summary>
    public static bool IsWithin(string model, string name) =>
        $"{model}/".StartsWith($"{name}/", StringComparison.Ordinal);

    public override IEnumerable<OptionFault> Validate()
    {
        if (Rehearse is null && (Keep is not null || VarianceOf is not null || Favour.Count + Doubt.Count > 0))
        {
            yield return new(nameof(Combine), "`keep`, `favour`, `doubt` and `variance-of` need `rehearse`");
        }

        (string Key, IEnumerable<string> Names)[] lists =
        [
            (nameof(Favour), Favour),
            (nameof(Doubt), Doubt),
            (nameof(VarianceOf), VarianceOf is null ? [] : [VarianceOf]),
        ];
        foreach ((string key, IEnumerable<string> names) in lists)
        {
            foreach (string name in names.Where(name => !Combine.Any(m => IsWithin(m, name) || IsWithin(name, m))))
            {
                yield return new(key, $"'{name}' is not in `combine`. Add it there, or remove it here");
            }
        }

        foreach (string name in Favour.Intersect(Doubt))
        {
            yield return new(nameof(Doubt), $"'{name}' is in `favour` too. Remove it from one of them");
        }
    }
}

internal enum PoolWeights
{
    Equal,
    Errors,
}

internal enum PoolIntervals
{
    Members,
    Conformal,
    Wide,
}

internal enum PoolKeep
{
    Supported,
    Best,
}
