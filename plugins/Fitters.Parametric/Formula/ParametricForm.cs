namespace ModelHost.Fitters.Parametric;

/// <summary>A model as the user wrote it.</summary>
/// <param name="Conditions">One per regime, except that the last regime may have none.</param>
/// <param name="Regimes">What each regime regresses on.</param>
internal sealed record ParametricForm(IReadOnlyList<Term> Conditions, IReadOnlyList<RegimeForm> Regimes)
{
    public IEnumerable<Term> Terms => Regimes.SelectMany(regime => regime.Terms);

    public IEnumerable<Term> Expressions => Conditions.Concat(Terms);

    public static ParametricForm Of(Specification specification, ParametricOptions options) => new(
        [.. options.Regimes.Select(regime => regime.When).OfType<Term>()],
        [
            .. options.Regimes.DefaultIfEmpty(new RegimeOptions()).Select(regime => new RegimeForm(
                [.. specification.AllTerms.Concat(regime.Terms).DistinctBy(term => term.Name)],
                regime.Intercept ?? specification.Intercept)),
        ]);

    /// <inheritdoc cref="ParametricPredictor.FirstThatHolds"/>
    public int[] Classify(Histories histories) => ParametricPredictor.FirstThatHolds(Conditions, histories);

    /// <summary>The model with values for its structure parameters.</summary>
    public ParametricForm With(IReadOnlyDictionary<string, double> values) => new(
        [.. Conditions.Select(condition => condition.With(values))],
        [.. Regimes.Select(regime => regime with { Terms = [.. regime.Terms.Select(term => term.With(values))] })]);

    /// <summary>
    /// What a parameter is a threshold for. The fit is smooth only in a parameter that has nothing here.
    /// </summary>
    public Term[] ComparedWith(string parameter) => [.. Expressions.SelectMany(term => term.ComparedWith(parameter))];

    /// <summary>A regime's condition in words.</summary>
    public string Describe(int regime) =>
        regime < Conditions.Count ? Conditions[regime].Name : "no earlier condition holds";
}
