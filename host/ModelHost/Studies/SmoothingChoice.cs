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

    public static IReadOnlyList<SmoothingChoice> Read(DocumentNode node, ChoiceReader choices)
    {
        static bool IsWord(DocumentNode item) => item is ScalarNode scalar && Words.Contains(scalar.Text);

        // The selectors of a list are read together, so that they are labelled as in a list of selectors.
        DocumentNode[] words = [.. node.AsList().Where(IsWord)], rest = [.. node.AsList().Except(words)];
        IReadOnlyList<Choice> selectors = words.Length == 0 ? choices.Read(node, PluginKind.Selector, Words)
            : rest.Length > 0 ? choices.Read(new ListNode(node.Place, rest), PluginKind.Selector, Words)
            : [];
        return
        [
            .. words.Select(word => new SmoothingChoice($"{word}", null, node is ListNode ? $"{word}" : null)),
            .. selectors.Select(selector => new SmoothingChoice(null, selector, selector.Label)),
        ];
    }

    /// <param name="start">Gives the selector that a choice stands for.</param>
    public SmoothingCriterion ToCriterion(Func<Choice, ISelector> start) =>
        Selector is not null ? SmoothingCriterion.Of(start(Selector))
        : NeedsBasis ? SmoothingCriterion.Reml
        : SmoothingCriterion.Auto;

    public JsonNode ToJson() => Selector?.ToJson() ?? (JsonNode)Word!;
}
