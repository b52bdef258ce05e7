using System.Globalization;
using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>Reads <c>name</c>, <c>{use: name, option: value}</c> or a list of them, and expands every list.</summary>
internal sealed class ChoiceReader(PluginCatalog catalog, Binder binder)
{
    // Among thousands of combinations, the faults of a few say enough.
    private const int MostFaultyCombinations = 10;

    /// <param name="node">What the study says.</param>
    /// <param name="kind">The kind of plugin that it must name.</param>
    /// <param name="alternatives">Other words that may stand there, to suggest for a mistyped name.</param>
    public IReadOnlyList<Choice> Read(DocumentNode node, PluginKind kind, params IEnumerable<string> alternatives)
    {
        if (node is InstanceNode given)
        {
            return [given.ToChoice(kind, binder)];
        }

        (ScalarNode Name, MapNode Options)[] uses = [.. node.AsList().SelectMany(item => Uses(item, kind))];
        if (node is ListNode { Items.Count: 0 })
        {
            binder.Report(node.Place, $"the list names no {Option.KeyOf(kind.ToString())}");
        }

        bool listed = node is ListNode || node["use"] is ListNode;
        List<Choice> choices = [];
        foreach ((ScalarNode name, MapNode options) in uses)
        {
            bool repeated = uses.Count(other => other.Name.Text == name.Text) > 1;
            PluginInfo? plugin = catalog.Find(kind, name.Text);
            string? LabelOf(MapNode settings, MapNode varied) =>
                (repeated ? settings : varied) is { Entries.Count: > 0 } shown ? $"{name}({shown})"
                : listed ? name.Text
                : null;

            string? plainLabel = LabelOf(options, options with { Entries = [] });
            choices.AddRange(
                plugin is null ? Missing(kind, name, plainLabel, alternatives)
                : plugin.LoadFault() is { } fault
                ? [new Choice(plugin.Name, $"{plugin} failed to load: {fault}") { Label = plainLabel }]
                : UntilManyFail(Expand(options, plugin.OptionsType)
                    .Select(one => Bind(plugin, one.Settings, LabelOf(one.Settings, one.Varied)))));
            if (choices.Count > Limits.Models)
            {
                binder.Report(node.Place, $"the lists pass the limit of {Limits.Models} combinations");
                return [];
            }
        }

        return choices;
    }

    /// <summary>
    /// Reads a key that takes a few words of its own beside the plugins of a kind. The words come first.
    /// </summary>
    public IEnumerable<(string? Word, Choice? Plugin, string? Label)> ReadBeside(
        IReadOnlyList<string> words, DocumentNode node, PluginKind kind)
    {
        bool IsWord(DocumentNode item) => item is ScalarNode scalar && words.Contains(scalar.Text);

        // The plugins of a list are read together, so that they are labelled as in any other list.
        DocumentNode[] given = [.. node.AsList().Where(IsWord)], rest = [.. node.AsList().Except(given)];
        IReadOnlyList<Choice> plugins = given.Length == 0 ? Read(node, kind, words)
            : rest.Length > 0 ? Read(new ListNode(node.Place, rest), kind, words)
            : [];
        return
        [
            .. given.Select(word => ($"{word}", (Choice?)null, node is ListNode ? $"{word}" : null)),
            .. plugins.Select(plugin => ((string?)null, plugin, plugin.Label)),
        ];
    }

    /// <summary>
    /// Makes one mapping for each combination of the lists given for options that hold a single value, with the
    /// settings that were varied. It stops just past the limit on models.
    /// </summary>
    public static IEnumerable<(MapNode Settings, MapNode Varied)> Expand(MapNode map, Type? record)
    {
        IEnumerable<(MapNode Settings, MapNode Varied)> combinations = [(map, map with { Entries = [] })];
        foreach (Option option in record is null ? [] : Option.Of(record))
        {
            if (Alternatives(map[option.Key], option) is { } values)
            {
                combinations = combinations.SelectMany(
                    _ => values,
                    (one, value) => (one.Settings.With(option.Key, value), one.Varied.With(option.Key, value)));
            }
        }

        return combinations.Take(Limits.Models + 1);
    }

    /// <summary>Splits an item into the names that it uses and their options.</summary>
    public IEnumerable<(ScalarNode Name, MapNode Options)> Uses(DocumentNode item, object kind)
    {
        IReadOnlyList<DocumentNode> names = (item is MapNode ? item["use"] : item)?.AsList() ?? [];
        if (item is ListNode || names.Count == 0 || names.Any(name => name is not ScalarNode))
        {
            binder.Report(item.Place, $"a {Option.KeyOf($"{kind}")} is a name, or {{use: name, option: value}}");
            return [];
        }

        MapNode options = (item as MapNode)?.Without("use") ?? new MapNode(item.Place, []);
        return names.Select(name => ((ScalarNode)name, options));
    }

    private static IEnumerable<DocumentNode>? Alternatives(DocumentNode? node, Option option) => node switch
    {
        _ when option.Type == typeof(DocumentNode) || Option.ItemOf(option.Type) is not null => null,
        ListNode { Items.Count: > 0 } list => list.Items,
        ScalarNode scalar when option.Type == typeof(int)
            && ScalarReader.ParseRange(scalar.Text) is { } range
            && range.From < range.To =>
            ValuesOf(range, option.Bounds)
                .Select(value => scalar with { Text = value.ToString(CultureInfo.InvariantCulture) }),
        _ => null,
    };

    // A range that passes its bounds is one fault, that of its end, and not one for each value on the way there.
    private static IEnumerable<int> ValuesOf(IntRange range, Bounds? bounds) =>
        bounds?.Contains(range.From) is false ? [range.From]
        : bounds?.Contains(range.To) is false ? [range.To]
        : range.Values;

    private static IEnumerable<Choice> UntilManyFail(IEnumerable<Choice> choices)
    {
        int faulty = 0;
        return choices.TakeWhile(choice => !choice.IsFaulty || ++faulty < MostFaultyCombinations);
    }

    private Choice Bind(PluginInfo plugin, MapNode settings, string? label)
    {
        int before = binder.ErrorCount, firstTerm = binder.Terms.Count;
        PluginOptions options;
        try
        {
            options = (PluginOptions)binder.BindRecord(settings, plugin.OptionsType ?? typeof(NoOptions), $"{plugin}");
        }
        catch (Exception fault)
        {
            // A bug in the plugin's own check of its options is no fault of the study.
            return new Choice(plugin.Name, $"{plugin} {ExceptionText.Threw(fault)}") { Label = label };
        }

        return new Choice(plugin, options is NoOptions ? null : options, catalog)
        {
            Label = label,
            Settings = $"{settings}",
            IsFaulty = binder.ErrorCount > before,
            Terms = binder.Terms[firstTerm..],
        };
    }

    // The name may belong to a file that failed to load. Then the study is sound, and the other models should run.
    private IEnumerable<Choice> Missing(PluginKind kind, ScalarNode name, string? label, IEnumerable<string> others)
    {
        string word = Option.KeyOf(kind.ToString());
        if (catalog.Faults.Count > 0)
        {
            string cause = $"{word} '{name}' is not loaded. These failed to load: {string.Join("; ", catalog.Faults)}";
            return [new Choice(name.Text, cause) { Label = label }];
        }

        IEnumerable<string> names =
            catalog.Plugins.Where(plugin => plugin.Kind == kind).Select(plugin => plugin.Name).Concat(others);
        binder.Report(name.Place, $"{Spelling.Unknown(word, name.Text, names)} `modelhost plugins` lists them all.");
        return [];
    }
}
