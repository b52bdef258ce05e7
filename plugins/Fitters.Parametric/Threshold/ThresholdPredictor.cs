namespace ModelHost.Fitters.Parametric;

/// <summary>Regimes that are intervals of one variable, each including its upper end.</summary>
internal sealed record ThresholdPredictor(Term By, double[] Thresholds, IReadOnlyList<IReadOnlyList<Regime>> Equations)
    : RegimePredictor(Equations)
{
    public static int[] Classify(ReadOnlySpan<double> variable, double[] thresholds)
    {
        int[] regimeOf = new int[variable.Length];
        foreach (double threshold in thresholds)
        {
            for (int i = 0; i < regimeOf.Length; i++)
            {
                regimeOf[i] = double.IsNaN(variable[i]) ? Undefined : regimeOf[i] + (variable[i] > threshold ? 1 : 0);
            }
        }

        return regimeOf;
    }

    protected override Lag? ConfinedIn(int regime) => regime > 0 && regime < Thresholds.Length ? By.AsLag : null;

    // A threshold is an observed value, and a path that returns to it but for rounding stays in its regime.
    protected override int[] Classify(Histories histories, int target) => Classify(
        By.Evaluate(histories).Span, Array.ConvertAll(Thresholds, value => value + 1e-13 * Math.Abs(value)));
}
