namespace ModelHost.Plugins.Scripts;

/// <summary>Turns what a script's <c>describe</c> says that it chose into the rows of the tables.</summary>
internal static class ScriptDescription
{
    /// <param name="equation">What the host knows by itself.</param>
    /// <param name="said">What the script returned.</param>
    /// <param name="specification">The model's form.</param>
    /// <param name="terms">The columns that the script was given.</param>
    public static Equation Complete(
        Equation equation, ScriptValue said, Specification specification, IReadOnlyList<Term> terms)
    {
        said.Allow("order", "kept", "coefficients", "tuning");
        Coefficient[] coefficients = said["coefficients"] is { } given ? Coefficients(given, terms) : [];
        int? order = said["order"]?.Whole();
        if (order > equation.Order)
        {
            throw said.Require("order").Fault($"is {order}, and the script was given only {equation.Order} lags");
        }

        IEnumerable<string>? chosen =
            said["kept"]?.Positions(terms.Count).Select(column => terms[column].Name)
            ?? (said["coefficients"] is null ? null : coefficients.Where(b => b.Estimate != 0).Select(b => b.Term))
            ?? (order is int lags ? specification.TermsAt(lags).Select(term => term.Name) : null);
        HashSet<string>? kept = chosen?.Where(name => name != Coefficient.Intercept).ToHashSet();
        IReadOnlyList<ScriptValue> tuning = said["tuning"] switch
        {
            null => [],
            { Items: [{ Name: not "" }, ..] items } => [.. items.Where(item => !item.IsNull)],
            var single => [single],
        };
        return equation with
        {
            Order = order ?? (kept is null || equation.Order is null ? equation.Order : OrderOf(kept, specification)),
            Terms = kept is null ? [] : [.. Summaries(specification, kept, coefficients, equation.DegreesOfFreedom)],
            Coefficients =
            [
                .. coefficients,
                .. tuning.Where(one => !one.IsText).Select(one => new Coefficient($"({one.Name})", one.Number(), null)),
            ],
            Findings =
            [
                .. equation.Findings,
                .. from one in tuning
                   where one.IsText
                   select new Finding(one.Name, one.Text(), null, "the script chose it"),
            ],
        };
    }

    // R gives NA for a column that it left out.
    private static Coefficient[] Coefficients(ScriptValue given, IReadOnlyList<Term> terms)
    {
        double[] values = given.Numbers();
        string[] names = [Coefficient.Intercept, .. terms.Select(term => term.Name)];
        return values.Length - terms.Count is 0 or 1 && !values.Any(double.IsInfinity)
            ? [.. names[^values.Length..].Zip(values, (name, value) => new Coefficient(name, value, null))
                .Where(coefficient => !double.IsNaN(coefficient.Estimate))]
            : throw given.Fault($"must hold a finite number for each of {terms.Count} columns, after any intercept");
    }

    // The lowest order that holds every term that was kept.
    private static int OrderOf(HashSet<string> kept, Specification specification) => Enumerable
        .Range(0, specification.Orders.To + 1)
        .First(order => kept.IsSubsetOf(specification.TermsAt(order).Select(term => term.Name)));

    // Terms of unknown form share the degrees of freedom equally.
    private static IEnumerable<TermSummary> Summaries(
        Specification specification, HashSet<string> kept, Coefficient[] coefficients, double degrees) =>
        from term in specification.AllTerms
        select !kept.Contains(term.Name) ? new TermSummary(term.Name, TermForm.Dropped, 0)
            : coefficients.Length > 0 ? new TermSummary(term.Name, TermForm.Linear, 1)
            : new TermSummary(term.Name, TermForm.Kept, Math.Max(0, degrees - 1) / kept.Count);
}
