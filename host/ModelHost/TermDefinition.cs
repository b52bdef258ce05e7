using ModelHost.Documents;
using ModelHost.Studies;

namespace ModelHost;

/// <summary>A term as a study's mapping gives it. Each property is the key of its name.</summary>
public sealed record TermDefinition
{
    private readonly string[] variables;

    private TermDefinition(params string[] variables) => this.variables = variables;

    /// <summary>A factor or a season, for a curve in each category; or else what the curve is multiplied by.</summary>
    public string? By { get; init; }

    /// <summary>The period of each variable, with null for one that has none; or empty if none has.</summary>
    public IReadOnlyList<double?> Period { get; init; } = [];

    /// <summary>The smoother of this term alone.</summary>
    public ISmoother? Smoother { get; init; }

    /// <summary>The term's name in the results.</summary>
    public string? Name { get; init; }

    /// <summary>A curve of an expression, such as <c>trend()</c>.</summary>
    public static TermDefinition Curve(string x) => new(x);

    /// <summary>A smooth function of two expressions.</summary>
    public static TermDefinition Surface(string x, string z) => new(x, z);

    internal MapNode ToNode(Place place)
    {
        DocumentNode Word(object? value) => new ScalarNode(
            place, FormattableString.Invariant($"{value ?? TermMappingReader.NoPeriod}"), IsQuoted: true);

        (string Key, DocumentNode? Value)[] entries =
        [
            variables is [var only]
                ? ("curve", Word(only))
                : ("surface", new ListNode(place, [.. variables.Select(Word)])),
            ("by", By is null ? null : Word(By)),
            ("period", Period.Count == 0 ? null : new ListNode(place, [.. Period.Select(period => Word(period))])),
            ("smoother", Smoother is null ? null : new InstanceNode(place, Smoother)),
            ("name", Name is null ? null : Word(Name)),
        ];
        return entries.Where(entry => entry.Value is not null)
            .Aggregate(new MapNode(place, []), (map, entry) => map.With(entry.Key, entry.Value!));
    }
}
