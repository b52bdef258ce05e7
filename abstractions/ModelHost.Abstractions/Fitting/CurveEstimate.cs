namespace ModelHost.Abstractions;

/// <summary>What a curve shows.</summary>
public enum CurveKind
{
    /// <summary>An additive term's effect.</summary>
    Term,

    /// <summary>A link function of an index.</summary>
    Link,

    /// <summary>A coefficient, or a transition weight, as a function of a threshold variable.</summary>
    Coefficient,

    /// <summary>Estimates of a coefficient in a moving window of a threshold variable.</summary>
    Local,

    /// <summary>A transform of the response.</summary>
    Response,

    /// <summary>The conditional standard deviation of the errors.</summary>
    Scale,
}

/// <summary>A curve on a grid, for tables and plots.</summary>
/// <param name="Kind">What the curve shows.</param>
/// <param name="Term">The term that it belongs to.</param>
/// <param name="Against">What x is.</param>
/// <param name="X">The grid, ascending.</param>
/// <param name="Estimates">The curve at each x.</param>
public sealed record CurveEstimate(
    CurveKind Kind, string Term, string Against, IReadOnlyList<double> X, IReadOnlyList<double> Estimates)
{
    /// <summary>The pointwise standard error at each x, or empty.</summary>
    public IReadOnlyList<double> StandardErrors { get; init; } = [];

    /// <summary>Whether the standard errors are from an <see cref="IStandardErrorSmoother"/>.</summary>
    public bool HasSmoothersErrors { get; init; }

    /// <summary>The term's argument at each fitted row, or empty. The host thins it for plots.</summary>
    public ReadOnlyMemory<double> Arguments { get; init; }

    /// <summary>The curve plus the residual at each of <see cref="Arguments"/>.</summary>
    public ReadOnlyMemory<double> PartialResiduals { get; init; }

    /// <summary>Which category the curve is for, if its term has a curve for each.</summary>
    public string? Category { get; init; }

    /// <summary>The even grid on which built-in fitters report their curves.</summary>
    public static double[] Grid(double low, double high) => Grid(low, high, degreesOfFreedom: 0);

    /// <summary>The same, with at least five steps for each degree of freedom of a curve, up to 1,800 in all.</summary>
    public static double[] Grid(double low, double high, double degreesOfFreedom)
    {
        int steps = 60 * (int)Math.Clamp(Math.Ceiling(degreesOfFreedom / 12), 1, 30);
        return [.. Enumerable.Range(0, steps + 1).Select(i => double.Lerp(low, high, (double)i / steps))];
    }
}
