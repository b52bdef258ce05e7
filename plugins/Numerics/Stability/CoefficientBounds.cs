namespace ModelHost.Numerics;

/// <summary>
/// Chen and Tsay's (1993) sufficient condition for geometric ergodicity: bound each lag's coefficient in absolute
/// value over all states, and ask that the autoregression with these bounds as coefficients be stable.
/// </summary>
/// <param name="targets">The number of targets. The matrix of bounds takes the scalar's place in the proof.</param>
internal sealed class CoefficientBounds(int targets)
{
    // The roots cost the cube of the state's length.
    private const int LongestState = 400;

    private readonly Dictionary<(int Target, Lag Lag), double> bounds = [];
    private string? unboundedTerm;
    private bool readsInputs;

    /// <summary>Widens the bounds of one target's equation to cover a regime with constant coefficients.</summary>
    /// <param name="target">Whose equation it is.</param>
    /// <param name="regime">The regime's mean.</param>
    /// <param name="confined">A lag that stays bounded in this regime, so that Theorem 1.2 excuses it.</param>
    public void Include(int target, LinearForm regime, Lag? confined = null) =>
        Include(target, regime.Terms.Zip(regime.Slopes, (term, slope) => (term, new Interval(slope, slope))), confined);

    /// <summary>The same for coefficients that vary within limits.</summary>
    public void Include(int target, IEnumerable<(Term Term, Interval Coefficient)> regime, Lag? confined = null)
    {
        Dictionary<Lag, Interval> slopes = [];
        foreach ((Term term, Interval coefficient) in regime)
        {
            readsInputs |= term.Lags.Any(lag => lag.Column >= targets);
            foreach ((Lag lag, Interval limits) in term.BoundSlopes().Where(slope => slope.Key.Column < targets))
            {
                Interval slope = limits.Times(coefficient);
                if (!double.IsFinite(Largest(slope)))
                {
                    unboundedTerm ??= term.Name;
                }
                else if (lag != confined)
                {
                    slopes[lag] = slopes.GetValueOrDefault(lag).Plus(slope);
                }
            }
        }

        foreach ((Lag lag, Interval slope) in slopes)
        {
            bounds[(target, lag)] = Math.Max(bounds.GetValueOrDefault((target, lag)), Largest(slope));
        }
    }

    /// <summary>The verdict on the whole system, with the largest root's modulus.</summary>
    public Finding Ergodicity()
    {
        int order = bounds.Keys.Select(key => key.Lag.Steps).DefaultIfEmpty(1).Max();
        if (unboundedTerm is not null)
        {
            return NotShown(null, $"the condition needs a bound on each slope, and none is known for {unboundedTerm}");
        }

        if (order * targets > LongestState)
        {
            return NotShown(null, $"the condition is not evaluated for more than {LongestState} lagged values");
        }

        double root = Companion.Roots(targets, order, (target, lag) => bounds.GetValueOrDefault((target, lag)))[0]
            .Magnitude;
        string detail = FormattableString.Invariant($"the bounds on the coefficients give a largest root of {root:G4}");
        return root < 1
            ? new Finding("ergodicity", "holds", root, detail + (readsInputs ? "; the inputs must be ergodic too" : ""))
            : NotShown(root, $"{detail}; a root under 1 is sufficient, not necessary");
    }

    private static Finding NotShown(double? root, string detail) => new("ergodicity", "not shown", root, detail);

    private static double Largest(Interval limits) => Math.Max(Math.Abs(limits.From), Math.Abs(limits.To));
}
