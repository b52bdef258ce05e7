using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>A model's <c>variance</c>: a plugin, or the word for having none.</summary>
/// <param name="Plugin">Null for <see cref="Constant"/>.</param>
/// <param name="Label">What it adds to a model's name; null unless it came from a list.</param>
internal sealed record VarianceChoice(Choice? Plugin, string? Label)
{
    public const string Key = "variance";
    public const string Constant = "constant";

    public static IReadOnlyList<VarianceChoice> Read(DocumentNode? node, ChoiceReader choices) => node is null
        ? [new(null, null)]
        :
        [
            .. choices.ReadBeside([Constant], node, PluginKind.Variance)
                .Select(one => new VarianceChoice(one.Plugin, one.Label)),
        ];
}
