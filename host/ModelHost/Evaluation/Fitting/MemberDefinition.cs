using System.Text.Json.Nodes;
using ModelHost.Studies;

namespace ModelHost.Evaluation;

/// <summary>What it takes to fit a member again.</summary>
/// <param name="Rows">The number of rows that it was fitted to.</param>
/// <param name="Plan">Its plan. A saved model reads that only when asked, as its plugins may be absent.</param>
/// <param name="ToJson">Writes the plan as a study would.</param>
internal sealed record MemberDefinition(int Rows, Lazy<FitPlan> Plan, Func<JsonNode> ToJson)
{
    /// <summary>The members of a model that was fitted to so many rows, each with its definition.</summary>
    public static Member[] Attach(IEnumerable<Member> members, ModelPlan model, int rows) =>
    [
        .. members.Select(member => model.Fits.FirstOrDefault(plan => plan.Name == member.Name) is { } own
            ? member with { Definition = new MemberDefinition(rows, new Lazy<FitPlan>(own), own.ToJson) }
            : member),
    ];
}
