using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>Reads the study's <c>models</c>, pools among them, and finds the models that a name stands for.</summary>
internal sealed class ModelReader(
    Binder binder, ChoiceReader choices, DefinitionReader definitions, ImportReader imports)
{
    private readonly List<ModelPlan> plans = [];
    private readonly List<string> families = [];
    private readonly HashSet<string> unread = [];

    public IReadOnlyList<ModelPlan> Read(DocumentNode? models)
    {
        if (models is not (MapNode or null))
        {
            binder.Report(models.Place, "`models` needs a name for each model, such as ar: {fitter: ..., order: 2}");
        }

        // Pools come last, so that they may name models from anywhere in the file. They keep their place in the order.
        IReadOnlyList<MapEntry> entries = (models as MapNode)?.Entries ?? [];
        unread.UnionWith(entries.Select(entry => entry.Key.Text));
        foreach ((ScalarNode name, DocumentNode node) in entries.OrderBy(entry => entry.Value["combine"] is not null))
        {
            IEnumerable<ModelPlan> read = node["combine"] is not null ? ReadPool(name, node)
                : node[ImportPlan.Key] is not null ? imports.Read(name, (MapNode)node)
                : definitions.Read(name, node);
            plans.AddRange(read.Take(Limits.Models + 1));
            families.Add(name.Text);
            unread.Remove(name.Text);
            if (plans.Count > Limits.Models)
            {
                binder.Report(
                    name.Place, $"with its lists expanded, the study passes the limit of {Limits.Models} models");
                return [];
            }
        }

        foreach (ModelPlan twin in plans.GroupBy(plan => plan.Name).SelectMany(same => same.Skip(1)))
        {
            binder.Report(twin.Place, $"two models are named '{twin.Name}'");
        }

        ILookup<string, ModelPlan> byFamily = plans.ToLookup(plan => plan.Family);
        return [.. entries.SelectMany(entry => byFamily[entry.Key.Text])];
    }

    /// <summary>The models that a name stands for: one, or all whose names continue it after a slash.</summary>
    public IReadOnlyList<ModelPlan> Named(string name, Place place, params string[] alternatives)
    {
        ModelPlan[] found = [.. plans.Where(plan => plan.IsWithin(name))];

        // A definition with faults made no model, and has been reported already.
        bool isFaulty = families.Except(plans.Select(plan => plan.Family))
            .Any(family => PoolSection.IsWithin(name, family));
        if (found.Length == 0 && !isFaulty)
        {
            binder.Report(place, unread.Contains(name)
                ? $"'{name}' is a pool too, and must stand before any pool that combines it"
                : Spelling.Unknown("model", name, plans.Select(plan => plan.Name).Concat(alternatives)));
        }

        return found;
    }

    private IEnumerable<ModelPlan> ReadPool(ScalarNode name, DocumentNode node)
    {
        int before = binder.ErrorCount;
        PoolSection pool = binder.Bind<PoolSection>(node, $"model '{name}'");
        if (binder.ErrorCount > before)
        {
            return [];
        }

        if (pool.Combine.Count == 0)
        {
            binder.Report(node.PlaceOf("combine"), "`combine` names no model");
        }

        ModelPlan[] members =
        [
            .. node["combine"]!.AsList().SelectMany(member => Named($"{member}", member.Place)).DistinctBy(m => m.Name),
        ];
        if (Array.Find(members, member => member is ImportPlan) is { } imported)
        {
            binder.Report(
                node.PlaceOf("combine"),
                $"a pool mixes paths, and '{imported.Name}' is from a file, which gives none. Leave it out");
            return [];
        }

        return new PoolReader(choices, binder).Read(name, node, pool, members);
    }
}
