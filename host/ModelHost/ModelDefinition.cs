using ModelHost.Documents;
using ModelHost.Studies;

namespace ModelHost;

/// <summary>
/// A model made of plugin instances, built-in or your own. Each property is the study key of its name, and has that
/// key's default.
/// </summary>
public sealed record ModelDefinition
{
    /// <summary>Defines a model by its fitter.</summary>
    /// <param name="fitter">How to estimate it.</param>
    public ModelDefinition(IFitter fitter) => Fitter = fitter;

    /// <summary>The model's name, from which, as in a study, its random draws derive.</summary>
    public string Name { get; init; } = DefinitionReader.LoneModel;

    /// <summary>How to estimate the model.</summary>
    public IFitter Fitter { get; init; }

    /// <summary>The smoother, for a fitter that smooths.</summary>
    public ISmoother? Smoother { get; init; }

    /// <summary>The criterion that chooses orders and terms, and also smoothness if nothing else is given.</summary>
    public ISelector? Selector { get; init; }

    /// <summary>What chooses smoothness alone.</summary>
    public SmoothingCriterion? Smoothing { get; init; }

    /// <summary>Fixes the smoother's level for every curve, from 0 (roughest) to 1 (smoothest).</summary>
    public double? Smoothness { get; init; }

    /// <summary>The distribution of the targets; null for a Gaussian model.</summary>
    public IFamily? Family { get; init; }

    /// <summary>An expression that is added to the linear predictor, such as <c>log(population)</c>.</summary>
    public string? Offset { get; init; }

    /// <summary>How residuals count.</summary>
    public Loss Loss { get; init; }

    /// <summary>How the scale of the errors changes.</summary>
    public IVariance? Variance { get; init; }

    /// <summary>How to draw forecast paths.</summary>
    public IForecaster? Forecaster { get; init; }

    /// <summary>How the model reaches the steps beyond the first.</summary>
    public Strategy Strategy { get; init; }

    /// <summary>What the paths allow for.</summary>
    public Intervals Intervals { get; init; }

    /// <summary>Lags 1 to this of every target. The selector picks from a range.</summary>
    public IntRange Order { get; init; }

    /// <summary>Expressions to regress on, such as <c>y(-1 to -4)</c>.</summary>
    public IReadOnlyList<string> Terms { get; init; } = [];

    /// <summary>Terms that a study would write as mappings, which follow those in <see cref="Terms"/>.</summary>
    public IReadOnlyList<TermDefinition> SmoothTerms { get; init; } = [];

    /// <summary>Whether the model has a constant.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>Transforms of the targets in order, such as <c>log</c> and <c>{use: diff, lag: 12}</c>.</summary>
    public IReadOnlyList<string> Transform { get; init; } = [];

    /// <summary>Transforms as instances, which apply in order after any in <see cref="Transform"/>.</summary>
    public IReadOnlyList<ITransform> Transforms { get; init; } = [];

    /// <summary>Several models as a study would give them, each under its name.</summary>
    internal static MapNode ByName(IEnumerable<ModelDefinition> models, Place place)
    {
        MapEntry[] entries = [.. models.Select(model => new MapEntry(new(place, model.Name), model.ToNode()))];
        string? twin = entries.CountBy(entry => entry.Key.Text).FirstOrDefault(same => same.Value > 1).Key;
        return entries.Length == 0 ? throw new InputException(place, "no model is given")
            : twin is not null ? throw new InputException(place, $"two are named '{twin}'. Give each its own Name")
            : new MapNode(place, entries);
    }

    /// <summary>The model as a study would give it, so that one reader checks both. A place names a property.</summary>
    internal MapNode ToNode()
    {
        ArgumentNullException.ThrowIfNull(Fitter);
        Place At(string property) => new($"{Name}.{property}");
        ScalarNode Word(string property, object value) =>
            new(At(property), FormattableString.Invariant($"{value}"), IsQuoted: true);
        DocumentNode Parse(string property, string text) => DocumentReader.Parse(text, At(property).File);
        InstanceNode? Plugin(string property, object? given) => given is null ? null : new(At(property), given);
        ListNode Items(string property, IEnumerable<string> texts, Func<string, string, DocumentNode> read) =>
            new(At(property), [.. texts.Select((text, index) => read($"{property}[{index}]", text))]);

        DocumentNode? smoothing = Smoothing is null ? null
            : SmoothingChoice.WordFor(Smoothing) is { } word ? Word(nameof(Smoothing), word)
            : Plugin(nameof(Smoothing), Smoothing.Selector);
        DocumentNode[] chain =
        [
            .. Items(nameof(Transform), Transform, Parse).Items,
            .. Transforms.Select((given, index) =>
                Plugin($"{nameof(Transforms)}[{index}]", given) ?? throw new ArgumentNullException(nameof(Transforms))),
        ];
        DocumentNode[] terms =
        [
            .. Items(nameof(Terms), Terms, Word).Items,
            .. SmoothTerms.Select((term, index) => term.ToNode(At($"{nameof(SmoothTerms)}[{index}]"))),
        ];
        (string Property, DocumentNode? Value)[] entries =
        [
            (nameof(Fitter), Plugin(nameof(Fitter), Fitter)),
            (nameof(Smoother), Plugin(nameof(Smoother), Smoother)),
            (nameof(Selector), Plugin(nameof(Selector), Selector)),
            (nameof(Smoothing), smoothing),
            (nameof(Smoothness), Smoothness is null ? null : Word(nameof(Smoothness), Smoothness)),
            (nameof(Family), Plugin(nameof(Family), Family)),
            (nameof(Offset), Offset is null ? null : Word(nameof(Offset), Offset)),
            (nameof(Loss), Word(nameof(Loss), Option.KeyOf($"{Loss}"))),
            (nameof(Forecaster), Plugin(nameof(Forecaster), Forecaster)),
            (nameof(Variance), Plugin(nameof(Variance), Variance)),
            (nameof(Strategy), Word(nameof(Strategy), Option.KeyOf($"{Strategy}"))),
            (nameof(Intervals), Word(nameof(Intervals), Option.KeyOf($"{Intervals}"))),
            (nameof(Order), Word(nameof(Order), Order)),
            (nameof(Terms), new ListNode(At(nameof(Terms)), terms)),
            (nameof(Intercept), Word(nameof(Intercept), Intercept)),
            (nameof(Transform), new ListNode(At(nameof(Transform)), chain)),
        ];
        return entries.Where(entry => entry.Value is not null).Aggregate(
            new MapNode(new Place(Name), []), (map, entry) => map.With(Option.KeyOf(entry.Property), entry.Value!));
    }
}
