using static System.FormattableString;

namespace ModelHost.Expressions;

/// <summary>
/// Fits terms to one series: spells out those that stand for several, and gives the others its calendar. A family
/// within a longer term is spelled out in place, so <c>season(4) * y(-1)</c> gives a slope for each season.
/// </summary>
/// <param name="Columns">The frame's columns.</param>
internal sealed record TermExpansion(IReadOnlyList<string> Columns)
{
    /// <summary>The time at which <c>trend()</c> is 1.</summary>
    public long Origin { get; init; }

    /// <summary>The period of <c>season()</c>. While it is null, such a term stays as it is.</summary>
    public int? Period { get; init; }

    /// <summary>The categories of a column at a lag, in order. While it is null, a factor stays as it is.</summary>
    public Func<Lag, IReadOnlyList<Category>>? CategoriesOf { get; init; }

    /// <summary>
    /// Spells out a list. Indicators sum to one, so the first of a family is left out once there is a constant.
    /// </summary>
    public IReadOnlyList<Term> SpellOut(IEnumerable<Term> terms, bool intercept)
    {
        List<Term> all = [];
        foreach (Term term in terms.Select(Place))
        {
            if (term is not ExpressionTerm { Family: { } family } written
                || Members(written, family) is not { } members)
            {
                all.Add(term);
                continue;
            }

            bool sumsToOne = family is not FourierPairs && written.IsWhole(family);
            all.AddRange(members.Skip(sumsToOne && intercept && members.Length > 1 ? 1 : 0)
                .Select(member => written.WithMember(family, member.Term, Columns)));
            intercept |= sumsToOne;
        }

        return [.. all.DistinctBy(term => term.Name)];
    }

    /// <summary>Gives a term the calendar, and leaves it one term.</summary>
    public Term Place(Term term) =>
        term is ExpressionTerm { ReadsTime: true } written ? written.On(Origin, Period, Columns) : term;

    /// <summary>What a term stands for, or null if it is only itself.</summary>
    public TermFamily? FamilyOf(Term term)
    {
        if (Place(term) is not ExpressionTerm { Family: { } family } written
            || Members(written, family) is not { } members)
        {
            return null;
        }

        string against = family switch
        {
            SeasonNumber season => Invariant($"season({season.Period})"),
            Operation(_, [Reference column]) => written.TextOf(column),
            _ => "trend()",
        };
        FamilyMember Named(FamilyMember one) => one with { Term = written.WithMember(family, one.Term, Columns).Name };
        return new TermFamily(term.Name, against, [.. members.Select(Named)], (family as FourierPairs)?.Period);
    }

    private FamilyMember[]? Members(ExpressionTerm term, Node family) => family switch
    {
        SeasonNumber { Period: int period } =>
            [.. Enumerable.Range(1, period).Select(one => new FamilyMember(Invariant($"season({period})=={one}")))],
        FourierPairs fourier => [.. Waves(fourier)],
        Operation(Operator.Factor, [Reference column]) when CategoriesOf is not null =>
        [
            .. CategoriesOf(column.Lag).Select(category =>
                new FamilyMember($"{term.TextOf(column)}=={category.Literal}") { Category = category.Label }),
        ],
        _ => null,
    };

    private IEnumerable<FamilyMember> Waves(FourierPairs fourier)
    {
        string pi = Columns.Contains("pi") ? Invariant($"{Math.PI}") : "pi";
        for (int harmonic = 1; harmonic <= fourier.Pairs; harmonic++)
        {
            string angle = Invariant($"{2 * harmonic}*{pi}*trend()/{fourier.Period}");
            double frequency = Math.Tau * harmonic / fourier.Period;

            // A sine whose period is two rows is zero at every row.
            if (2 * harmonic < fourier.Period)
            {
                yield return new FamilyMember($"sin({angle})") { Wave = time => Math.Sin(frequency * time) };
            }

            yield return new FamilyMember($"cos({angle})") { Wave = time => Math.Cos(frequency * time) };
        }
    }
}
