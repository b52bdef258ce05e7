using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>
/// The regression of a fit's means on the lags of its targets and on its other linear terms. For a linear model it is
/// that model. For any other it has slopes whose bias can be measured and removed, which a fitter does not lay open.
/// </summary>
internal sealed class LinearApproximation
{
    // Beyond this many lags, finding the roots would take longer than the fits.
    private const int LargestCompanion = 64;

    // A unit root that the model imposes is found to about this.
    private const double Rounding = 1e-6;

    private readonly Term[] lags, others;
    private readonly Sample sample;
    private readonly bool intercept;

    private LinearApproximation(Term[] lags, Term[] others, Sample sample, bool intercept, double[][] means)
    {
        (this.lags, this.others, this.sample, this.intercept) = (lags, others, sample, intercept);
        var regression = new LeastSquares(sample.Count, [.. others.Concat(lags).Select(sample.Column)], intercept);
        Slopes = Array.ConvertAll(means, mean => regression.Fit(mean).Slopes[others.Length..]);
    }

    /// <summary>Per target, the slope on each lag.</summary>
    public double[][] Slopes { get; }

    /// <summary>Null if the model has no lags of its own to correct, or keeps a state or a link between them.</summary>
    public static LinearApproximation? Of(Training training)
    {
        FittedModel fit = training.Fit!;
        Frame data = fit.Residuals.Sample.Data;
        (Specification form, Term[] terms) = training.Fitter!.TermsIn(training.Data!);
        bool IsOwn(Lag lag) => lag.Column < data.TargetCount;
        Lag[] read = [.. terms.SelectMany(term => term.Lags).Where(IsOwn).Distinct()];
        if (read.Length == 0 || read.Max(lag => lag.Steps) * data.TargetCount > LargestCompanion
            || fit.Predictor is IFilteringPredictor or FamilyPredictor)
        {
            return null;
        }

        Term[] lags = [.. read.Select(lag => form.Lag(lag.Column, lag.Steps))];
        Term[] others =
        [
            .. terms.Where(term => term is { IsLinear: true, Parameters.Count: 0 } or { AsLag: not null })
                .Where(term => term is not SmoothTerm && !term.Lags.Any(IsOwn)),
        ];
        HashSet<int> complete = [.. Sample.Complete(data, [.. lags, .. others]).Rows];
        int[] fitted = fit.Residuals.Sample.Rows.ToArray();
        int[] kept = [.. Enumerable.Range(0, fitted.Length).Where(i => complete.Contains(fitted[i]))];
        double[][] means =
        [
            .. fit.Residuals.Values.Select((residuals, target) =>
                Array.ConvertAll(kept, i => data[target].Span[fitted[i]] - residuals.Span[i])),
        ];
        return kept.Length > lags.Length + others.Length
            ? new(lags, others, new Sample(data, Array.ConvertAll(kept, i => fitted[i])), form.Intercept, means)
            : null;
    }

    /// <summary>
    /// Whether another fit's slopes mean the same. They do not if it chose other lags or other differences, which
    /// changes its first row.
    /// </summary>
    public bool IsLike(LinearApproximation other) =>
        sample.TimeOf(0) == other.sample.TimeOf(0)
        && lags.Select(lag => lag.AsLag).SequenceEqual(other.lags.Select(lag => lag.AsLag));

    /// <summary>
    /// Per target, what to add to the fit's means to move its slopes by some changes, or null for nothing. The constant
    /// and the other terms adjust as least squares would have them.
    /// </summary>
    public LinearForm[]? Moving(double[][] changes)
    {
        double share = StableShare(changes);
        if (share == 0)
        {
            return null;
        }

        var rest = new LeastSquares(sample.Count, [.. others.Select(sample.Column)], intercept);
        return Array.ConvertAll(changes, change =>
        {
            double[] slopes = Array.ConvertAll(change, slope => share * slope), moved = new double[sample.Count];
            new LinearForm(0, lags, slopes).Evaluate(sample, moved);
            Regression taken = rest.Fit(moved);
            return new LinearForm(-taken.Intercept, [.. lags, .. others], [.. slopes, .. taken.Slopes.Select(b => -b)]);
        });
    }

    // Kilian's rule: an unstable fit is left alone, and a stable one is moved only as far as it stays stable.
    private double StableShare(double[][] changes)
    {
        const int Halvings = 7;
        if (!IsStable(changes, share: 0))
        {
            return 0;
        }

        (double stable, double unstable) = IsStable(changes, share: 1) ? (1, 1) : (0, 1);
        for (int halving = 0; halving < Halvings && stable < unstable; halving++)
        {
            double middle = (stable + unstable) / 2;
            (stable, unstable) = IsStable(changes, middle) ? (middle, unstable) : (stable, middle);
        }

        return stable;
    }

    private bool IsStable(double[][] changes, double share)
    {
        double Effect(int target, Lag lag) => Array.FindIndex(lags, term => term.AsLag == lag) is >= 0 and int j
            ? Slopes[target][j] + share * changes[target][j]
            : 0;
        return Companion.Roots(Slopes.Length, lags.Max(lag => lag.Memory), Effect)[0].Magnitude < 1 - Rounding;
    }
}
