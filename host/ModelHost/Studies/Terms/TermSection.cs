using System.ComponentModel;
using ModelHost.Documents;

namespace ModelHost.Studies;

/// <summary>The keys of a term that is written as a mapping.</summary>
internal sealed record TermSection
{
    [Description("What the term is a curve of. A range of lags gives a term for each.")]
    public IReadOnlyList<Term> Curve { get; init; } = [];

    [Description("The two variables that the term is a smooth function of.")]
    public IReadOnlyList<Term> Surface { get; init; } = [];

    [Description("A factor or a season, for a curve and a level in each category; or else the curve's multiplier.")]
    public Term? By { get; init; }

    [Description("The length of a cycle, at which the curve's ends meet. A surface takes two, as in [360, none].")]
    public DocumentNode? Period { get; init; }

    [Description("The smoother of this term alone.")]
    public DocumentNode? Smoother { get; init; }

    [Description("The term's name in the tables.")]
    public string? Name { get; init; }
}
