using ModelHost.Data;
using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Studies;

/// <summary>Gives a pool its combiners, whether it names them or uses the keys that stand for them.</summary>
internal sealed class PoolReader(ChoiceReader choices, Binder binder)
{
    /// <summary>Reads a pool that stands outside any study.</summary>
    /// <exception cref="InputException">A member or the combiner's options are at fault.</exception>
    public static PoolPlan ReadOne(MapNode members, ICombiner? combiner, TimeSeries series, PluginCatalog catalog)
    {
        ModelPlan[] plans =
        [
            .. members.Entries.Select(
                member =>
                    DefinitionReader.ReadOne(member.Key.Text, member.Value, series.Columns, series.Observed, catalog)),
        ];
        var section = new PoolSection
        {
            Combine = [.. plans.Select(plan => plan.Name)],
            Combiner = combiner is null ? null : new InstanceNode(new Place(nameof(combiner)), combiner),
        };
        var binder = new Binder();
        var name = new ScalarNode(members.Place, "pool");
        PoolPlan[] pools =
            [.. new PoolReader(new ChoiceReader(catalog, binder), binder).Read(name, name, section, plans)];
        binder.ThrowIfFaulty();
        return pools[0];
    }

    /// <summary>One pool for each combiner that is listed.</summary>
    public IEnumerable<PoolPlan> Read(ScalarNode name, DocumentNode node, PoolSection pool, ModelPlan[] members)
    {
        if (pool.Combiner is not null && node["weights"] is { } weights)
        {
            binder.Report(weights.Place, $"`weights: {weights}` stands for `combiner: {weights}`. Give one of the two");
        }

        DocumentNode named = pool.Combiner ?? new ScalarNode(node.PlaceOf("weights"), Option.KeyOf($"{pool.Weights}"));
        Choice? screen = node["rehearse"] is { } horizon ? Rehearsal(node, horizon, members) : null;
        return choices.Read(named, PluginKind.Combiner).Select(combiner =>
            new PoolPlan(combiner.Label is { } label ? $"{name}/{label}" : name.Text, name.Place, members, pool)
            {
                Family = name.Text,
                Screen = screen,
                Combiner = combiner,
            });
    }

    private Choice? Rehearsal(DocumentNode pool, DocumentNode horizon, ModelPlan[] members)
    {
        MapNode options = new MapNode(horizon.Place, [])
            .With("use", new ScalarNode(horizon.Place, StudyDefaults.Rehearsal))
            .With("horizon", horizon);
        options = pool["keep"] is { } keep ? options.With("keep", keep) : options;

        // These keys may name a part of a model that the pool does not hold.
        bool IsHeld(DocumentNode name) => members.Any(member => member.IsWithin($"{name}"));
        foreach (string key in (string[])["favour", "doubt", "variance-of"])
        {
            if (pool[key]?.AsList().Where(IsHeld).ToArray() is [var first, .. var rest] names)
            {
                options = options.With(key, rest.Length == 0 ? first : new ListNode(pool.PlaceOf(key), names));
            }
        }

        return choices.Read(options, PluginKind.Combiner) is [Choice rehearsal] ? rehearsal : null;
    }
}
