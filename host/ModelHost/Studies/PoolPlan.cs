using System.ComponentModel;
using System.Text.Json.Nodes;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>A model that pools the paths of others.</summary>
internal sealed record PoolPlan(string Name, Place Place, IReadOnlyList<ModelPlan> Members, PoolSection Options)
    : ModelPlan(Name, Place)
{
    public override JsonObject ToJson() =>
        OptionJson.Record(Options with { Combine = [.. Members.Select(member => member.Name)] });
}

internal sealed record PoolSection
{
    [Description("The models whose paths are pooled.")]
    public required IReadOnlyList<string> Combine { get; init; }

    [Description("Equal weights, or weights from the members' errors before the origin.")]
    public PoolWeights Weights { get; init; }

    [Description("Leave out a member whose forecast from the end of the fitted rows runs far away from them.")]
    public bool DropRunaways { get; init; }
}

internal enum PoolWeights
{
    Equal,
    Errors,
}
