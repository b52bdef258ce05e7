using ModelHost.Documents;
using ModelHost.Plugins;
using ModelHost.Transforms;

namespace ModelHost.Studies;

/// <summary>
/// Reads a <c>transform</c>: a name, a name with options, <c>none</c>, or a list of those, which is a chain. A list
/// for an option or in <c>use</c>, and a list of chains, give several chains.
/// </summary>
internal sealed class TransformReader(ChoiceReader choices, Binder binder)
{
    /// <summary>Reads the data's transform, which must be a single chain.</summary>
    public IReadOnlyList<TransformStep> ReadOne(DocumentNode? node)
    {
        IReadOnlyList<TransformChoice> chains = node is null ? [] : Read(node);
        if (chains.Count > 1)
        {
            binder.Report(
                node!.Place,
                $"the data take one chain of transforms, and these lists make {chains.Count}. "
                + "Move this `transform` into a model, which then becomes one model for each");
        }

        return chains.Count > 0 ? chains[0].Steps : [];
    }

    public IReadOnlyList<TransformChoice> Read(DocumentNode node)
    {
        bool isListOfChains = node.AsList().Any(item => item is ListNode);
        IReadOnlyList<DocumentNode> written = isListOfChains ? node.AsList() : [node];
        List<ChainLink[]> chains = [.. written.SelectMany(Expand).Take(Limits.Models + 1)];
        if (chains.Count > Limits.Models)
        {
            binder.Report(node.Place, $"the lists pass the limit of {Limits.Models} combinations");
            return [];
        }

        // As in other lists, a label has what varies, and all the options only where that is not enough.
        string? Brief(ChainLink[] chain) =>
            isListOfChains ? Label(chain.Select(link => link.Varied ?? link.Name)) ?? TransformChoice.None
            : Label(chain.Select(link => link.Varied));
        ILookup<string?, ChainLink[]> byLabel = chains.ToLookup(Brief);
        return chains.ConvertAll(chain => new TransformChoice(
            [.. chain.Select(link => link.Step).OfType<TransformStep>()],
            byLabel[Brief(chain)].Count() > 1 ? Label(chain.Select(link => link.Whole)) : Brief(chain)));
    }

    private static string? Label(IEnumerable<string?> parts) =>
        string.Join('+', parts.OfType<string>()) is { Length: > 0 } label ? label : null;

    // Every combination of the alternatives for each place in the chain.
    private IEnumerable<ChainLink[]> Expand(DocumentNode chain)
    {
        IEnumerable<ChainLink[]> combinations = [[]];
        foreach (List<ChainLink> links in chain.AsList().Select(Alternatives).Where(links => links.Count > 0))
        {
            combinations = combinations.SelectMany(_ => links, (earlier, link) => (ChainLink[])[.. earlier, link]);
        }

        return combinations;
    }

    private List<ChainLink> Alternatives(DocumentNode item)
    {
        if (item is InstanceNode)
        {
            Choice given = choices.Read(item, PluginKind.Transform)[0];
            return [new ChainLink(new TransformStep(given), given.Name, Varied: null, given.Name)];
        }

        List<ChainLink> links = [];
        foreach ((ScalarNode name, MapNode options) in choices.Uses(item, PluginKind.Transform))
        {
            string? listed = item["use"] is ListNode ? name.Text : null;
            if (name.Text == TransformChoice.None)
            {
                links.Add(new ChainLink(Step: null, name.Text, listed, name.Text));
                continue;
            }

            IReadOnlyList<Choice> read =
                choices.Read(options.With("use", name), PluginKind.Transform, TransformChoice.None);
            Type? record = read.Count > 0 ? read[0].Plugin?.OptionsType : null;
            links.AddRange(read.Zip(ChoiceReader.Expand(options, record), (choice, one) => new ChainLink(
                new TransformStep(choice),
                name.Text,
                choice.Label ?? listed,
                one.Settings.Entries.Count > 0 ? $"{name}({one.Settings})" : name.Text)));
        }

        return links;
    }

    /// <summary>A step of a chain, and the ways to write it in a label.</summary>
    /// <param name="Step">Null for <c>none</c>.</param>
    /// <param name="Name">Its name alone.</param>
    /// <param name="Varied">Its name with the options that came from lists; null if nothing did.</param>
    /// <param name="Whole">Its name with all the options that were given.</param>
    private sealed record ChainLink(TransformStep? Step, string Name, string? Varied, string Whole);
}
