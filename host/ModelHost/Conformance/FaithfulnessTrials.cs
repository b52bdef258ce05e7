using ModelHost.Smoothing;
using static ModelHost.Conformance.Specimens;

namespace ModelHost.Conformance;

/// <summary>Fits a series with jumps through a fitter, and compares the fit with the smoother's own.</summary>
internal sealed class FaithfulnessTrials(IFitter fitter, ISmoother smoother)
{
    private const int Length = 600;

    // Shares of the largest fitted value. A curve is stored as cubics, and backfitting stops short of its limit.
    private const double OneTermTolerance = 1e-4;
    private const double TwoTermTolerance = 0.01;

    private readonly WatchedSmoother hosted =
        new(new CompletedSmoother(smoother.GetType().Name, smoother, new RandomSource(1)));

    /// <summary>Whether the fitter smooths a lag with a jump. One that refuses the series does not.</summary>
    public bool Applies()
    {
        try
        {
            return FitOneTerm().Model.Describe()[0].Terms.Any(term => term.Form == TermForm.Smooth) && hosted.WasUsed;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    /// <summary>With one smooth term, the fitted values must be the smoother's own.</summary>
    public void OneTerm()
    {
        (FittedModel model, bool isCoefficient) = FitOneTerm();
        Sample sample = model.Residuals.Sample;
        double[] x = sample[new Lag(0, 1)].ToArray(), y = sample.Response(0).ToArray(), fitted = new double[y.Length];
        model.Predictor.Predict(sample, 0, fitted);

        // A coefficient is the smooth of y / x with the weights x².
        double[] multiplier = isCoefficient ? x : Rescaled(x, 0, 1);
        double[] Ratios(double[] values) => [.. values.Zip(multiplier, (value, m) => value / m)];
        double[] own = Nearest(x, Ratios(y), [.. multiplier.Select(m => m * m)], Ratios(fitted));
        Expect.Close(own, Ratios(fitted), OneTermTolerance, "the fit is not the smoother's own at any smoothness");
    }

    /// <summary>With two, each curve must be the smooth of its own partial residuals, up to its level.</summary>
    public void TwoTerms()
    {
        FittedModel model = Fit(order: 2);
        Equation equation = model.Describe()[0];
        double[] residuals = model.Residuals.Values[0].ToArray();
        foreach ((CurveEstimate curve, TermSummary term) in equation.Curves.Zip(equation.Terms))
        {
            if (term.Form == TermForm.Smooth && !curve.PartialResiduals.IsEmpty)
            {
                double[] partial = curve.PartialResiduals.ToArray();
                double[] effect = [.. partial.Zip(residuals, (value, residual) => value - residual)];
                double[] own = Nearest(curve.Arguments.ToArray(), partial, Rescaled(partial, 0, 1), effect);
                Expect.Close(
                    Centred(own),
                    Centred(effect),
                    TwoTermTolerance,
                    $"the curve of {term.Term} is not quite the smooth of its partial residuals, as happens when a "
                    + "smoother picks its spans or cuts from y");
            }
        }
    }

    private static double[] Centred(double[] values) => Rescaled(values, 1, -values.Average());

    // Beside a varying coefficient, an intercept would be a second term.
    private (FittedModel Model, bool IsCoefficient) FitOneTerm()
    {
        FittedModel model = Fit(order: 1);
        bool isCoefficient = model.Describe()[0].Curves.Any(curve => curve.Kind == CurveKind.Coefficient);
        return (isCoefficient ? Fit(order: 1, intercept: false) : model, isCoefficient);
    }

    private FittedModel Fit(int order, bool intercept = true)
    {
        (double first, double second) = order == 1 ? (1.2, 0) : (0.9, 0.7);
        double[] y = Noise(Length, new RandomSource(1));
        for (int t = 2; t < Length; t++)
        {
            y[t] += first * Math.Sign(y[t - 1] - 0.2) + second * Math.Sign(y[t - 2]);
        }

        var specification = new Specification { Targets = [Target], Orders = order, Intercept = intercept };
        fitter.Needs(specification);
        return fitter.Fit(new Design(specification, Frame(y)), new FitContext
        {
            Smoother = hosted,
            Selector = new Selector(),
            Smoothing = SmoothingCriterion.Auto,
            Random = new RandomSource(2),
        });
    }

    // The smoother's own fit, at whichever smoothness comes nearest to a fitter's.
    private double[] Nearest(double[] x, double[] y, double[] weights, double[] fitted)
    {
        int[] order = SortOrder.Of(x);
        double[] Sorted(double[] values) => Array.ConvertAll(order, row => values[row]);
        (x, y, fitted) = (Sorted(x), Sorted(y), Sorted(fitted));
        weights = Rescaled(Sorted(weights), 1 / weights.Average(), 0);

        double[] nearest = smoother is IBasisSmoother based
            ? new BasisTrials(based.CreateBasis(x, SmoothingCriterion.Auto), x).FitAsCloselyAs(fitted, y, weights)
            : hosted.Levels
                .Select(level => smoother.Smooth(x, y, weights, level))
                .MinBy(own => Centred(own).Zip(Centred(fitted), (a, b) => Math.Abs(a - b)).Max())!;
        Array.Sort(order, nearest);
        return nearest;
    }

    private sealed class WatchedSmoother(HostedSmoother inner) : HostedSmoother
    {
        public bool WasUsed { get; private set; }

        public override string Name => inner.Name;

        public override ISmoother Plugin => Use().Plugin;

        public override IReadOnlyList<double> Levels => inner.Levels;

        public override Scatterplot Prepare(ReadOnlySpan<double> x, ReadOnlySpan<double> weights = default) =>
            Use().Prepare(x, weights);

        private HostedSmoother Use()
        {
            WasUsed = true;
            return inner;
        }
    }
}
