using System.Text.Json.Nodes;
using ModelHost.Expressions;
using static System.FormattableString;

namespace ModelHost.Studies;

/// <summary>A term as a mapping gives it, and then as a series and a fit complete it.</summary>
internal sealed class MappedTerm : SmoothTerm
{
    private readonly Keys keys;

    /// <param name="arguments">The variables, with the periods that were written.</param>
    /// <param name="by">A multiplier, a factor or a season.</param>
    /// <param name="smoother">The term's own smoother.</param>
    /// <param name="name">The name that was written.</param>
    public MappedTerm(IReadOnlyList<SmoothArgument> arguments, Term? by, Choice? smoother, string? name)
        : this(new Keys(arguments, by, smoother, name, Categories: [], Hosted: null))
    {
    }

    private MappedTerm(Keys keys)
    {
        this.keys = keys;
        Arguments = [.. keys.Arguments.Select(x => x with { Period = x.Period ?? SeasonOf(x.Term)?.Period })];
        Lags = [.. Parts.SelectMany(part => part.Lags).Distinct()];
        Name = keys.Name ?? keys.Arguments switch
        {
            [var x, var z] => $"surface({NameOf(x)},{NameOf(z)})",
            _ => NameOf(keys.Arguments[0]) + (keys.By is null ? "" : $" by {keys.By.Name}"),
        };
    }

    public override string Name { get; }

    public override IReadOnlyList<Lag> Lags { get; }

    public override Lag? AsLag => keys is { Arguments: [var only], By: null } ? only.Term.AsLag : null;

    public override IReadOnlyList<SmoothArgument> Arguments { get; }

    public override Term? By => keys.Categories.Count > 0 ? null : keys.By;

    public override IReadOnlyList<Term> Categories => keys.Categories;

    public override HostedSmoother? Smoother => keys.Hosted;

    /// <summary>The term's own smoother, as the study gives it.</summary>
    public Choice? SmootherChoice => keys.Smoother;

    /// <summary>The expressions that it is made of.</summary>
    public IEnumerable<Term> Parts => keys.Arguments.Select(x => x.Term).Append(keys.By).OfType<Term>();

    /// <summary>The season that a term is, or null.</summary>
    public static SeasonNumber? SeasonOf(Term term) => (term as ExpressionTerm)?.Root as SeasonNumber;

    /// <summary>The term on the calendar and the categories of a series.</summary>
    public MappedTerm On(TermExpansion expansion) => new(keys with
    {
        Arguments = [.. keys.Arguments.Select(x => x with { Term = expansion.Place(x.Term) })],
        By = keys.By is null ? null : expansion.Place(keys.By),
        Categories = keys.By is ExpressionTerm { Family: not null }
            ? expansion.SpellOut([keys.By], intercept: false)
            : [],
    });

    /// <summary>The term with its own smoother made ready for a fit.</summary>
    public MappedTerm Hosting(Func<Choice, HostedSmoother> host) =>
        keys.Smoother is { } choice ? new(keys with { Hosted = host(choice) }) : this;

    public JsonObject ToJson()
    {
        static JsonNode PeriodOf(SmoothArgument x) => x.Period is double period ? period : TermMappingReader.NoPeriod;

        bool isCurve = keys.Arguments.Count == 1;
        JsonNode OfEach(Func<SmoothArgument, JsonNode> value) =>
            isCurve ? value(keys.Arguments[0]) : new JsonArray([.. keys.Arguments.Select(value)]);

        KeyValuePair<string, JsonNode?>[] entries =
        [
            new(isCurve ? "curve" : "surface", OfEach(x => x.Term.Name)),
            new("by", keys.By?.Name),
            new("period", keys.Arguments.Any(x => x.Period is not null) ? OfEach(PeriodOf) : null),
            new("smoother", keys.Smoother?.ToJson()),
            new("name", keys.Name),
        ];
        return new JsonObject(entries.Where(entry => entry.Value is not null));
    }

    // A model may have several cycles of time, beside a curve of time itself.
    private static string NameOf(SmoothArgument x) =>
        x is { Period: double period, Term.Lags.Count: 0 } ? Invariant($"cycle({x.Term.Name},{period})") : x.Term.Name;

    private sealed record Keys(
        IReadOnlyList<SmoothArgument> Arguments,
        Term? By,
        Choice? Smoother,
        string? Name,
        IReadOnlyList<Term> Categories,
        HostedSmoother? Hosted);
}
