using ModelHost.Numerics;

namespace ModelHost.Fitters.Linear;

/// <summary>The coefficients of a linear model with their errors, and its roots.</summary>
internal static class LinearDescription
{
    // Beyond this, finding the roots would take longer than the fit.
    private const int LargestCompanion = 200;

    public static IReadOnlyList<Equation> Of(
        Specification specification, int order, Sample sample, LeastSquares leastSquares, Regression[] fits)
    {
        IReadOnlyList<Term> terms = specification.TermsAt(order);
        string[] names = [.. terms.Select(term => term.Name)];
        string[] messages = [.. leastSquares.DescribeDependent(names)];
        bool mayBeCorrelated = Sandwich.MayBeCorrelated(terms, sample);
        Finding[] findings = specification.Offset?.Lags.Any(lag => lag.Column < fits.Length) == true
            ? []
            : [.. Stationarity(terms, fits).Select(finding => finding.UnlessUnitRoot(sample, terms))];
        return
        [
            .. fits.Select(fit => new Equation
            {
                DegreesOfFreedom = leastSquares.Rank,
                Order = specification.Orders.To > 0 ? order : null,
                Messages = messages,
                Findings = findings,
                Terms = Summaries(specification, terms.Where((_, j) => !leastSquares.IsDependent(j))),
                Coefficients = [.. leastSquares.Describe(fit, names, fit.Variance, mayBeCorrelated)],
            }),
        ];
    }

    public static TermSummary[] Summaries(Specification specification, IEnumerable<Term> kept)
    {
        HashSet<string> names = [.. kept.Select(term => term.Name)];
        return
        [
            .. specification.AllTerms.Select(term => names.Contains(term.Name)
                ? new TermSummary(term.Name, TermForm.Linear, 1)
                : new TermSummary(term.Name, TermForm.Dropped, 0)),
        ];
    }

    // The roots decide only where the targets enter through plain lags.
    private static IEnumerable<Finding> Stationarity(IReadOnlyList<Term> terms, Regression[] fits)
    {
        Term[] dynamic = [.. terms.Where(term => term.Lags.Any(lag => lag.Column < fits.Length))];
        int memory = dynamic.Select(term => term.Memory).DefaultIfEmpty().Max();
        if (memory == 0 || memory * fits.Length > LargestCompanion || dynamic.Any(term => term.AsLag is null))
        {
            yield break;
        }

        double Effect(int target, Lag lag) =>
            terms.Index().Where(term => term.Item.AsLag == lag).Sum(term => fits[target].Slopes[term.Index]);
        double largest = Companion.Roots(fits.Length, memory, Effect)[0].Magnitude;
        yield return new Finding(
            "ergodicity",
            largest < 1 ? "holds" : "not shown",
            largest,
            FormattableString.Invariant($"the largest root of the companion matrix has modulus {largest:F3}"));
    }
}
