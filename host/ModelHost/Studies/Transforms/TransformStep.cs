using System.Text.Json.Nodes;
using ModelHost.Studies;

namespace ModelHost.Transforms;

/// <summary>
/// A transform as a study asks for it, before anything is estimated. Steps with the same name and options are equal.
/// </summary>
internal sealed record TransformStep(Choice Choice)
{
    /// <summary>The rows that it uses up at the start. A plugin that cannot say fails when it is fitted.</summary>
    public int Memory
    {
        get
        {
            try
            {
                return Choice.IsFaulty ? 0 : TransformMap.MemoryOf(Choice);
            }
            catch (ModelException)
            {
                return 0;
            }
        }
    }

    public static JsonArray ToJson(IEnumerable<TransformStep> steps) => [.. steps.Select(step => step.Choice.ToJson())];

    public bool Equals(TransformStep? other) =>
        Choice.Name == other?.Choice.Name && Equals(Choice.Options, other.Choice.Options);

    public override int GetHashCode() => HashCode.Combine(Choice.Name, Choice.Options);
}
