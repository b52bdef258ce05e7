using System.Text.Json.Nodes;
using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>A model's <c>smoothing</c>: a selector, or one of two words that no selector could stand for.</summary>
/// <param name="Word">One of <see cref="Words"/>, or null.</param>
/// <param name="Selector">The selector, if there is no word.</param>
/// <param name="Label">What it adds to a model's name; null unless it came from a list.</param>
internal sealed record SmoothingChoice(string? Word, Choice? Selector, string? Label = null)
{
    public const string Key = "smoothing";

    private const string AutoWord = "auto";
    private const string RemlWord = "reml";

    public static SmoothingChoice Auto { get; } = new(AutoWord, null);

    public static IReadOnlyList<string> Words { get; } = [AutoWord, RemlWord];

    public bool NeedsBasis => Word == RemlWord;

    /// <summary>The word for a criterion; null if it is a selector.</summary>
    public static string? WordFor(SmoothingCriterion criterion) =>
        criterion.Selector is not null ? null : criterion == SmoothingCriterion.Reml ? RemlWord : AutoWord;

    public static IReadOnlyList<SmoothingChoice> Read(DocumentNode node, ChoiceReader choices) =>
    [
        .. choices.ReadBeside(Words, node, PluginKind.Selector)
            .Select(one => new SmoothingChoice(one.Word, one.Plugin, one.Label)),
    ];

    /// <param name="start">Gives the selector that a choice stands for.</param>
    public SmoothingCriterion ToCriterion(Func<Choice, ISelector> start) =>
        Selector is not null ? SmoothingCriterion.Of(start(Selector))
        : NeedsBasis ? SmoothingCriterion.Reml
        : SmoothingCriterion.Auto;

    public JsonNode ToJson() => Selector?.ToJson() ?? (JsonNode)Word!;
}
