namespace ModelHost.Smoothers.PSpline;

/// <summary>The penalised regression spline, computed in a B-spline basis whichever the penalty.</summary>
[Smoother("pspline", "Penalised regression spline: cubic, with as many knots as the data need.")]
public sealed class PSplineSmoother(PSplineOptions options)
    : IBasisSmoother, IPreparingSmoother, IDifferentiableSmoother, ITunedSmoother
{
    // Neighbouring levels of the default spline differ by 14% in degrees of freedom.
    private const int LevelCount = 16;

    private const int MostKnots = 320;

    public IReadOnlyList<double> Levels { get; } =
        options.Lambda is null ? [.. Enumerable.Range(0, LevelCount).Select(i => i / (LevelCount - 1.0))] : [0.5];

    public PenalizedBasis CreateBasis(ReadOnlySpan<double> x) => new SplineBasis(x, options);

    /// <summary>
    /// The ridge leaves a cubic unpenalised, which makes a poor prior: on skewed or gently curved data REML then has
    /// half as much error again as with a penalty on curvature.
    /// </summary>
    public PenalizedBasis CreateBasis(ReadOnlySpan<double> x, SmoothingCriterion criterion) =>
        new SplineBasis(x, OptionsFor(criterion));

    public PenalizedBasis? CreateResizedBasis(ReadOnlySpan<double> x, SmoothingCriterion criterion, int doublings) =>
        options.Grow && Math.ScaleB(options.Knots, doublings) is <= MostKnots and double knots
            ? new SplineBasis(x, OptionsFor(criterion) with { Knots = (int)knots })
            : null;

    public IPreparedSmoother Prepare(ReadOnlyMemory<double> x, ReadOnlyMemory<double> weights) =>
        new PreparedSpline(x.Span, weights, options);

    public double[] Smooth(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        double[] fitted = new double[x.Length];
        new PreparedSpline(x, weights.ToArray(), options).Smooth(y, smoothness, fitted);
        return fitted;
    }

    public double[] Differentiate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> weights, double smoothness)
    {
        Curve curve = new PreparedSpline(x, weights.ToArray(), options).Fit(y, smoothness);
        double[] slopes = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            slopes[i] = curve.Slope(x[i]);
        }

        return slopes;
    }

    private PSplineOptions OptionsFor(SmoothingCriterion criterion) =>
        options is { Penalty: SplinePenalty.Auto, Lambda: null } && criterion.Selector is null
            ? options with { Penalty = SplinePenalty.Curvature }
            : options;
}
