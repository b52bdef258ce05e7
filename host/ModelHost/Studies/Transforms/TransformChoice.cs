using ModelHost.Transforms;

namespace ModelHost.Studies;

/// <summary>One of the chains that a model's <c>transform</c> stands for.</summary>
/// <param name="Steps">The transforms, in the order in which they apply.</param>
/// <param name="Label">What it adds to a model's name; null unless it came from a list.</param>
internal sealed record TransformChoice(IReadOnlyList<TransformStep> Steps, string? Label)
{
    public const string Key = "transform";
    public const string None = "none";
}
