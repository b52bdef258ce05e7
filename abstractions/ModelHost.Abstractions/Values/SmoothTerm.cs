namespace ModelHost.Abstractions;

/// <summary>
/// A term that the study wrote as a mapping: a curve with settings of its own, or a surface. Only an
/// <see cref="ISmoothTermFitter"/> is given one. A predictor holds its parts, and not the term itself.
/// </summary>
public abstract class SmoothTerm : Term
{
    /// <summary>One for a curve, and two for a surface.</summary>
    public abstract IReadOnlyList<SmoothArgument> Arguments { get; }

    /// <summary>What the curve is multiplied by, or null. It is null if there are <see cref="Categories"/>.</summary>
    public abstract Term? By { get; }

    /// <summary>The indicator of each category, if each is to have a curve and a level of its own.</summary>
    public abstract IReadOnlyList<Term> Categories { get; }

    /// <summary>In a fit, the term's own smoother; null for the model's.</summary>
    public abstract HostedSmoother? Smoother { get; }

    /// <summary>The values of the first argument.</summary>
    public sealed override ReadOnlyMemory<double> Evaluate(Histories histories) => Arguments[0].Evaluate(histories);
}

/// <summary>What a curve or a surface is a function of.</summary>
/// <param name="Term">The variable.</param>
/// <param name="Period">The length of its cycle, if the function is to repeat.</param>
public sealed record SmoothArgument(Term Term, double? Period)
{
    /// <summary>The variable in each history. With a period, that is its place in the cycle, from 0.</summary>
    public ReadOnlyMemory<double> Evaluate(Histories histories) => Period is double period
        ? Array.ConvertAll(Term.Evaluate(histories).ToArray(), x => x - period * Math.Floor(x / period))
        : Term.Evaluate(histories);
}

/// <summary>A fitter that takes a <see cref="SmoothTerm"/> among its terms. A study may give one to no other.</summary>
public interface ISmoothTermFitter : IFitter;
