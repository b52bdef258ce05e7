using ModelHost.Data;
using ModelHost.Expressions;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Puts the coefficients of a term's members together again, whichever fitter estimated them.</summary>
internal static class ProfileRows
{
    private const int LeastSteps = 60, StepsPerWave = 6;

    /// <summary>A fit's terms that stand for several, where those have coefficients and not curves.</summary>
    public static TermFamily[] FamiliesOf(
        FitPlan plan, TimeSeries series, IReadOnlyList<FittedFactor> factors, Equation equation)
    {
        Term[] written = [.. plan.Terms.Where(term => term is ExpressionTerm { Family: not null })];
        TermExpansion expansion = SeriesTerms.CalendarOf(series, written) with
        {
            CategoriesOf = lag => factors.First(factor => factor.Lag == lag).Categories,
        };
        return [.. written.Select(expansion.FamilyOf).OfType<TermFamily>().DistinctBy(one => one.Name).Where(IsLinear)];

        bool IsLinear(TermFamily family)
        {
            HashSet<string> members = [.. family.Members.Select(member => member.Term)];
            return equation.Coefficients.Any(coefficient => members.Contains(coefficient.Term))
                && !equation.Terms.Any(term => term.Form == TermForm.Smooth && members.Contains(term.Term));
        }
    }

    public static IEnumerable<ProfileRow> Of(TermFamily family, IEnumerable<CoefficientRow> rows)
    {
        HashSet<string> members = [.. family.Members.Select(member => member.Term)];
        return rows.Where(row => members.Contains(row.Term))
            .GroupBy(row => row.Regime, (_, own) => own.DistinctBy(row => row.Term).ToDictionary(row => row.Term))
            .SelectMany(own => family.Period is double period ? Cycle(family, period, own) : Levels(family, own));
    }

    // An indicator with no coefficient was the reference or was dropped, and either way adds nothing.
    private static IEnumerable<ProfileRow> Levels(TermFamily family, Dictionary<string, CoefficientRow> estimates) =>
        from member in family.Members.Index()
        let any = estimates.Values.First()
        let own = estimates.GetValueOrDefault(member.Item.Term)
        select new ProfileRow
        {
            Key = any.Key,
            Regime = any.Regime,
            Term = family.Name,
            X = member.Index + 1,
            Category = member.Item.Category,
            Estimate = own?.Estimate ?? 0,
            Lo95 = own?.Lo95,
            Hi95 = own?.Hi95,
            Against = family.Against,
        };

    // A band would need the covariances of the coefficients, which fitters do not report.
    private static IEnumerable<ProfileRow> Cycle(
        TermFamily family, double period, Dictionary<string, CoefficientRow> estimates)
    {
        CoefficientRow any = estimates.Values.First();
        int steps = Math.Max(LeastSteps, StepsPerWave * family.Members.Count);
        return Enumerable.Range(0, steps + 1).Select(step => period * step / steps).Select(time => new ProfileRow
        {
            Key = any.Key,
            Regime = any.Regime,
            Term = family.Name,
            X = time,
            Estimate = family.Members.Sum(
                one => estimates.GetValueOrDefault(one.Term)?.Estimate * one.Wave!(time) ?? 0),
            Against = family.Against,
        });
    }
}
