using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>How the weight of the second regime depends on the threshold variable z.</summary>
public enum TransitionShape
{
    /// <summary>1 / (1 + exp(-gamma (z - location))): from low values of z to high ones.</summary>
    Logistic,

    /// <summary>1 - exp(-gamma (z - location)²): from the middle to both tails.</summary>
    Exponential,
}

/// <summary>The weight of the second regime, from 0 to 1.</summary>
internal sealed record Transition(TransitionShape Shape, double Gamma, double Location)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Weight(double z) => Shape == TransitionShape.Logistic
        ? 1 / (1 + Math.Exp(-Gamma * (z - Location)))
        : 1 - Math.Exp(-Gamma * (z - Location) * (z - Location));

    public void Weigh(ReadOnlySpan<double> z, Span<double> weights)
    {
        for (int i = 0; i < z.Length; i++)
        {
            weights[i] = Weight(z[i]);
        }
    }
}

/// <summary>One target's mean: a mixture of two linear regimes.</summary>
internal sealed record TransitionEquation(Term By, Transition Transition, LinearForm First, LinearForm Second)
{
    public void Evaluate(Histories histories, Span<double> means)
    {
        ReadOnlySpan<double> z = By.Evaluate(histories).Span;
        double[] second = new double[histories.Count];
        First.Evaluate(histories, means);
        Second.Evaluate(histories, second);
        for (int i = 0; i < second.Length; i++)
        {
            means[i] += Transition.Weight(z[i]) * (second[i] - means[i]);
        }
    }
}

internal sealed record TransitionPredictor(IReadOnlyList<TransitionEquation> Equations) : IPredictor
{
    public void Predict(Histories histories, int target, Span<double> means) =>
        Equations[target].Evaluate(histories, means);
}
