namespace ModelHost.Numerics;

/// <summary>What the whole fit would be with another setting for one block.</summary>
internal readonly record struct Trial(Setting Setting, double ResidualSumOfSquares, double DegreesOfFreedom)
{
    /// <summary>Minus twice the restricted log-likelihood, but for a constant. Only a basis gives one.</summary>
    public double? RestrictedDeviance { get; init; }
}

/// <summary>
/// The one rule by which a curve's smoothness is chosen, whatever the fitter and the smoother: a selector, or else
/// REML where there is a basis and AICc where there is none. It only ever compares scores, since a selector's may be
/// on any scale.
/// </summary>
internal sealed class Criterion
{
    // A gain under this many error variances is not worth another step of a search.
    private const double LeastGain = 0.01;

    // Nor is one under this many worth another eigendecomposition.
    private const double LeastTiltGain = 0.1;

    // REML has settled when no curve would move by this many degrees of freedom.
    private const double LeastMove = 0.02;

    // REML and AICc find a slight curve in a third of all true lines. Asking the curve to win by this many error
    // variances leaves about one in seven, and costs a true curve next to nothing.
    private const double SimplicityMargin = 1;

    // Sums of squares are resolved over fewer powers of e than this, and 60 halvings exhaust a double.
    private const double GreatestLogRise = 40;
    private const int Halvings = 60;

    private readonly ISelector? selector;
    private readonly int count;

    public Criterion(SmoothingCriterion criterion, int count)
    {
        Source = criterion;
        selector = criterion.Selector;
        this.count = count;
    }

    public Criterion(ISelector selector, int count)
        : this(SmoothingCriterion.Of(selector), count)
    {
    }

    public SmoothingCriterion Source { get; }

    /// <summary>Whether it is REML or AICc, and no selector of the study's.</summary>
    public bool IsAutomatic => selector is null;

    /// <summary>The selector's score, or else AICc (Hurvich, Simonoff and Tsai 1998) as a sum of squares.</summary>
    public double Score(double residualSumOfSquares, double degreesOfFreedom) =>
        selector?.Score(count, residualSumOfSquares, degreesOfFreedom)
        ?? (count - degreesOfFreedom - 2 is > 0 and var spare
            ? residualSumOfSquares * Math.Exp(2 * (degreesOfFreedom + 1) / spare)
            : double.PositiveInfinity);

    public double Score(Trial trial) => Score(trial.ResidualSumOfSquares, trial.DegreesOfFreedom);

    /// <summary>
    /// Whether a curve may be chosen that brings the fit to these degrees of freedom. Criteria such as AIC fall without
    /// bound as a fit nears interpolation, so half the rows are kept for the error.
    /// </summary>
    public bool Affords(double degreesOfFreedom) => degreesOfFreedom <= count / 2.0;

    /// <summary>Whether a trial beats a fit by enough to matter.</summary>
    public bool Improves(Trial trial, double residualSumOfSquares, double degreesOfFreedom) =>
        Handicapped(trial, LeastGain) < Score(residualSumOfSquares, degreesOfFreedom);

    /// <summary>Whether a penalised fit should move to the best trial of one of its blocks.</summary>
    public bool Prefers(Trial best, double residualSumOfSquares, double degreesOfFreedom) => IsAutomatic
        ? Math.Abs(best.DegreesOfFreedom - degreesOfFreedom) > LeastMove
        : Improves(best, residualSumOfSquares, degreesOfFreedom);

    /// <summary>The better of two shapes; the simpler if they tie.</summary>
    public Trial Better(Trial simpler, Trial richer) =>
        Handicapped(richer, IsAutomatic ? SimplicityMargin : 0) < Score(simpler) ? richer : simpler;

    /// <summary>
    /// Chooses among the curves that the rows afford, given from smooth to rough; null if there are none. Selectors
    /// often have a second, spurious minimum at a very rough curve, so one minimum displaces a smoother one only if it
    /// wins by a standard error: sqrt(2 d) error variances, for d more degrees of freedom.
    /// </summary>
    public Trial? Choose(ReadOnlySpan<Trial> curves)
    {
        Trial? best = null;
        for (int i = 0; i < curves.Length; i++)
        {
            bool falls = i + 1 < curves.Length
                && Affords(curves[i + 1].DegreesOfFreedom)
                && CurveScore(curves[i + 1]) < CurveScore(curves[i]);
            if (!falls && Affords(curves[i].DegreesOfFreedom) && (best is null || Displaces(curves[i], best.Value)))
            {
                best = curves[i];
            }
        }

        return best;
    }

    /// <summary>Whether one curve of a block beats another by enough to matter.</summary>
    public bool IsBetterCurve(Trial curve, Trial other) => curve.RestrictedDeviance is double deviance
        ? deviance + LeastTiltGain < other.RestrictedDeviance
        : Handicapped(curve, LeastTiltGain) < Score(other);

    /// <summary>Whether a rougher curve wins by enough to displace a smoother minimum.</summary>
    public bool Displaces(Trial rough, Trial smooth) => rough.RestrictedDeviance is double deviance
        ? deviance < smooth.RestrictedDeviance
        : Handicapped(rough, Math.Sqrt(2 * Math.Max(0, rough.DegreesOfFreedom - smooth.DegreesOfFreedom)))
            < Score(smooth);

    /// <summary>
    /// The relative rise in a fit's sum of squares that would bring its score up to a given one, or 0 if it is there
    /// already. This measures a difference of scores on a scale that all selectors share.
    /// </summary>
    public double EquivalentRise(double residualSumOfSquares, double degreesOfFreedom, double score)
    {
        double low = 0, high = GreatestLogRise;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (low + high) / 2;
            bool below = Score(residualSumOfSquares * Math.Exp(middle), degreesOfFreedom) < score;
            (low, high) = below ? (middle, high) : (low, middle);
        }

        return Math.Exp(low) - 1;
    }

    private double CurveScore(Trial curve) => curve.RestrictedDeviance ?? Score(curve);

    /// <summary>The score with so many error variances added to the sum of squares.</summary>
    public double Handicapped(Trial trial, double variances) =>
        Score(trial.ResidualSumOfSquares * (1 + variances / count), trial.DegreesOfFreedom);
}
