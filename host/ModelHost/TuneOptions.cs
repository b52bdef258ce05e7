using ModelHost.Documents;
using ModelHost.Studies;

namespace ModelHost;

/// <summary>How to choose among candidates. Each property is the key of its name in a model's <c>tune</c>.</summary>
public sealed record TuneOptions
{
    /// <summary>The tuned model's name, from which, as in a study, its random draws derive.</summary>
    public string Name { get; init; } = DefinitionReader.LoneModel;

    /// <summary>What splits the rows into fitted and held out.</summary>
    public IValidation? By { get; init; }

    /// <summary>The score of the held-out forecasts. The lowest wins.</summary>
    public IScore? Score { get; init; }

    /// <summary>The held-out rows are forecast 1 to this many steps ahead.</summary>
    public int Horizon { get; init; } = 1;

    /// <summary>The tuned model as a study would give it.</summary>
    internal MapNode ToNode(IEnumerable<ModelDefinition> candidates)
    {
        var place = new Place(Name);
        MapNode tune = new MapNode(place, [])
            .With("horizon", new ScalarNode(place, FormattableString.Invariant($"{Horizon}")))
            .With("candidates", ModelDefinition.ByName(candidates, place));
        tune = By is null ? tune : tune.With("by", new InstanceNode(place, By));
        tune = Score is null ? tune : tune.With("score", new InstanceNode(place, Score));
        return new MapNode(place, []).With(Tuning.Key, tune);
    }
}
