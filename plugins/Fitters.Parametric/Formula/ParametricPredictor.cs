namespace ModelHost.Fitters.Parametric;

/// <summary>Regimes that are told apart by conditions.</summary>
/// <param name="Conditions">Per target, the condition of each regime but the last.</param>
/// <param name="Equations">Per target, its regimes.</param>
internal sealed record ParametricPredictor(
    IReadOnlyList<IReadOnlyList<Term>> Conditions, IReadOnlyList<IReadOnlyList<Regime>> Equations)
    : RegimePredictor(Equations)
{
    /// <summary>
    /// The position of the first condition that holds in each history, their number if none does, or
    /// <see cref="RegimePredictor.Undefined"/> if one that had to be read is not a number.
    /// </summary>
    public static int[] FirstThatHolds(IReadOnlyList<Term> conditions, Histories histories)
    {
        int[] regimeOf = new int[histories.Count];
        for (int regime = 0; regime < conditions.Count; regime++)
        {
            ReadOnlySpan<double> holds = conditions[regime].Evaluate(histories).Span;
            for (int i = 0; i < regimeOf.Length; i++)
            {
                if (regimeOf[i] == regime)
                {
                    regimeOf[i] = double.IsNaN(holds[i]) ? Undefined : regime + (holds[i] == 0 ? 1 : 0);
                }
            }
        }

        return regimeOf;
    }

    protected override int[] Classify(Histories histories, int target) => FirstThatHolds(Conditions[target], histories);
}
