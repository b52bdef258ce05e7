using ModelHost.Numerics;

namespace ModelHost.Fitters.ExponentialSmoothing;

internal sealed record FittedForm(SmoothingForm Form, SmoothingFilter Filter, double[] Residuals, bool Converged);

/// <summary>Which components a model has, and so which parameters are searched.</summary>
/// <remarks>
/// A point of the search is alpha; beta / alpha with a trend; phi if that is damped; and gamma / (1 - alpha) with a
/// season. So a box holds the usual region, in which each component is a weighted average of old and new.
/// </remarks>
internal sealed record SmoothingForm(TrendForm Trend, int Period)
{
    private static readonly Interval Share = new(1e-4, 1 - 1e-4);
    private static readonly Interval Damping = new(0.8, 0.98);

    public IReadOnlyList<Interval> Bounds => Select(Share, Share, Damping, Share);

    /// <summary>The sum of squares often has minima at both slow and quick smoothing.</summary>
    public IEnumerable<double[]> Starts =>
        Select<double[]>([0.02, 0.2, 0.5, 0.95], [0.01, 0.2, 0.9], [0.9], [0.01, 0.4]).Aggregate(
            (IEnumerable<double[]>)[[]],
            (points, values) => points.SelectMany(point => values.Select(value => (double[])[.. point, value])));

    /// <summary>The smoothing parameters and the initial state.</summary>
    public int DegreesOfFreedom => Bounds.Count + Period + (Trend == TrendForm.None ? 0 : 1);

    public string Description =>
        Trend switch { TrendForm.None => "no trend", TrendForm.Damped => "a damped trend", _ => "a linear trend" }
        + (Period > 1 ? FormattableString.Invariant($" and a season of {Period} rows") : " and no season");

    public SmoothingFilter At(double[] point) => new(
        Alpha: point[0],
        Beta: Trend == TrendForm.None ? 0 : point[0] * point[1],
        Gamma: Period > 1 ? (1 - point[0]) * point[^1] : 0,
        Phi: Trend switch { TrendForm.None => 0, TrendForm.Damped => point[2], _ => 1 },
        Period);

    /// <summary>Finds the parameters with the least sum of squared one-step errors.</summary>
    public FittedForm Estimate(Sample sample, int target, Workers workers)
    {
        double SumOfSquares(double[] point)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            return Vectors.SumOfSquares(At(point).Residuals(sample, target));
        }

        Minimum minimum = Minimizer.Minimize(SumOfSquares, Starts.MinBy(SumOfSquares)!, Bounds, tolerance: 1e-6);
        SmoothingFilter filter = At(minimum.Point);
        return new FittedForm(this, filter, filter.Residuals(sample, target), minimum.Converged);
    }

    public Coefficient[] Coefficients(SmoothingFilter filter) => Select<Coefficient>(
        new("alpha", filter.Alpha, null),
        new("beta", filter.Beta, null),
        new("phi", filter.Phi, null),
        new("gamma", filter.Gamma, null));

    private T[] Select<T>(T alpha, T beta, T phi, T gamma)
    {
        T[] unseasonal = Trend switch
        {
            TrendForm.None => [alpha],
            TrendForm.Damped => [alpha, beta, phi],
            _ => [alpha, beta],
        };
        return Period > 1 ? [.. unseasonal, gamma] : unseasonal;
    }
}
