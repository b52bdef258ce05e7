using ModelHost.Numerics;

namespace ModelHost.Fitters.FunctionalCoefficient;

/// <summary>
/// The summand f(z) (x - centre). Beyond the range of the data f keeps its last value: were it to go on rising, the
/// product would grow quadratically and paths would explode.
/// </summary>
internal sealed record VaryingTerm(Term Term, double Centre, Curve Coefficient)
{
    public void AddTo(Span<double> means, Histories histories, ReadOnlySpan<double> z)
    {
        ReadOnlySpan<double> x = Term.Evaluate(histories).Span;
        double low = Coefficient.Low, high = Coefficient.High;
        for (int i = 0; i < x.Length; i++)
        {
            means[i] += Coefficient.Evaluate(Math.Clamp(z[i], low, high)) * (x[i] - Centre);
        }
    }

    /// <summary>The limits of the coefficient. If x is z itself only the tails count, by Theorem 1.2.</summary>
    public Interval Bound(Term by)
    {
        double[] knots = Coefficient.Knots.ToArray();
        double[] values = Term.IsSameAs(by)
            ? [knots[0], knots[^1]]
            : [.. knots.Zip(knots.Skip(1), CurveEstimate.Grid).SelectMany(piece => piece)];
        Coefficient.Evaluate(values, values);
        return new Interval(values.Min(), values.Max());
    }
}

/// <summary>One target's mean.</summary>
/// <param name="By">The threshold variable z.</param>
/// <param name="Linear">The intercept, and the terms whose coefficients are constant.</param>
/// <param name="Varying">The other terms.</param>
/// <param name="Level">What a varying intercept adds to the constant one.</param>
internal sealed record VaryingEquation(Term By, LinearForm Linear, IReadOnlyList<VaryingTerm> Varying, Curve? Level)
{
    public void Evaluate(Histories histories, Span<double> means)
    {
        ReadOnlySpan<double> z = By.Evaluate(histories).Span;
        Linear.Evaluate(histories, means);
        foreach (VaryingTerm term in Varying)
        {
            term.AddTo(means, histories, z);
        }

        if (Level is not null)
        {
            double[] levels = new double[z.Length];
            histories.Evaluate(Level, z, levels);
            Vectors.AddScaled(means, 1, levels);
        }
    }

    /// <summary>The limits of each term's coefficient. Far out, a varying intercept is a coefficient of z.</summary>
    public IEnumerable<(Term Term, Interval Coefficient)> Bounds()
    {
        IEnumerable<(Term, Interval)> bounds = Linear.Terms
            .Zip(Linear.Slopes, (term, slope) => (term, new Interval(slope, slope)))
            .Concat(Varying.Select(term => (term.Term, term.Bound(By))));
        return Level is { LowSlope: var low, HighSlope: var high }
            ? bounds.Append((By, new Interval(Math.Min(low, high), Math.Max(low, high))))
            : bounds;
    }
}

internal sealed record VaryingPredictor(IReadOnlyList<VaryingEquation> Equations) : IPredictor
{
    public void Predict(Histories histories, int target, Span<double> means) =>
        Equations[target].Evaluate(histories, means);

    public Finding Ergodicity()
    {
        var bounds = new CoefficientBounds(Equations.Count);
        foreach ((int target, VaryingEquation equation) in Equations.Index())
        {
            bounds.Include(target, equation.Bounds());
        }

        return bounds.Ergodicity();
    }
}
