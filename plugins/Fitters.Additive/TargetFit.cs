using ModelHost.Fitters.Additive.Compound;
using ModelHost.Fitters.Additive.Describing;

namespace ModelHost.Fitters.Additive;

/// <summary>The end of a search for one target: the function, and what it leaves unexplained.</summary>
internal sealed class TargetFit
{
    // A fit that leaves less than this share of the variance may be passing through the points.
    private const double NearlyExact = 1e-6;

    /// <param name="terms">The fit.</param>
    /// <param name="response">The response, or a family's working one, but not a robust loss's pseudo-data.</param>
    /// <param name="workers">Threads to make the curves.</param>
    public TargetFit(TermFit terms, ReadOnlySpan<double> response, Workers workers)
    {
        AdditiveFit fit = terms.Blocks;
        (Regressors, Fit, Kept) = terms;
        Function = WithCompound(PlainFunction(Regressors, fit, workers));
        Residuals = Fitted();
        Vectors.Standardize(Residuals, 0, -1, Residuals);
        Vectors.AddScaled(Residuals, 1, response);

        if (fit.ResidualSumOfSquares < NearlyExact * Vectors.CentredSumOfSquares(fit.Response.Span)
            && fit.DegreesOfFreedom > response.Length - 1)
        {
            throw new ModelException(
                $"its curves pass through all {response.Length} rows, which leaves nothing to estimate the error from. "
                + "Let the selector choose the smoothness, or use fewer terms");
        }
    }

    public Regressors Regressors { get; }

    public AdditiveFit Fit { get; }

    /// <summary>The positions of the terms that the fit has.</summary>
    public int[] Kept { get; }

    /// <summary>The compound terms among them, with the function of each.</summary>
    public IEnumerable<(CompoundTerm Term, CompoundFunction Function)> Compound =>
        KeptCompound.Zip(Function.Compound ?? []);

    public AdditiveFunction Function { get; }

    public double[] Residuals { get; }

    private IEnumerable<CompoundTerm> KeptCompound =>
        Regressors.Compound.Where((_, k) => Kept.Contains(Regressors.Plain.Count + k));

    public double[] Fitted()
    {
        double[] fitted = GC.AllocateUninitializedArray<double>(Regressors.Sample.Count);
        Function.Evaluate(Regressors.Sample, fitted);
        return fitted;
    }

    /// <summary>Puts the fits of all targets together.</summary>
    /// <param name="fits">One per target.</param>
    /// <param name="context">That of the fits.</param>
    /// <param name="complete">Adds what only the fitter knows to a target's equation.</param>
    public static FittedModel Model(TermFit[] fits, FitContext context, Func<int, Equation, Equation> complete)
    {
        Regressors regressors = fits[0].Regressors;
        var targets = new TargetFit[fits.Length];
        var residuals = new ReadOnlyMemory<double>[fits.Length];
        for (int target = 0; target < targets.Length; target++)
        {
            ReadOnlySpan<double> response = regressors.Specification.Family is null
                ? regressors.Response(target).Span
                : fits[target].Blocks.Response.Span;
            targets[target] = new TargetFit(fits[target], response, context.Workers);
            residuals[target] = targets[target].Residuals;
        }

        return UntilDescribed(
            new AdditivePredictor(Array.ConvertAll(targets, target => target.Function)),
            new Residuals(regressors.Sample, residuals),
            new(() => [.. targets.Select((fit, target) => complete(target, AdditiveDescription.Of(fit, context)))]),
            new(() => Array.ConvertAll(fits, fit => fit.Blocks.DegreesOfFreedom)));
    }

    // Backfitting holds several columns for each term. A Lazy lets go of them once it has its value.
    private static FittedModel UntilDescribed(
        IPredictor predictor, Residuals residuals, Lazy<Equation[]> equations, Lazy<double[]> degrees)
    {
        Equation[] Describe()
        {
            _ = degrees.Value;
            return equations.Value;
        }

        return new FittedModel(predictor, residuals, Describe) { DegreesOfFreedomOf = target => degrees.Value[target] };
    }

    // A line is stored as its slope alone, so its centre moves into the intercept.
    private static AdditiveFunction PlainFunction(Regressors regressors, AdditiveFit fit, Workers workers)
    {
        double intercept = fit.Intercept;
        List<Term> lines = [];
        List<double> slopes = [];
        int[] kept = Array.FindAll(fit.Kept, j => j < regressors.Plain.Count);
        int[] curved = Array.FindAll(kept, j => fit.Settings[j].Shape == Shape.Curve);
        var curves = new TermCurve[curved.Length];
        workers.For(
            curves.Length, k => curves[k] = new TermCurve(regressors.Plain[curved[k]].Term, fit.Curve(curved[k])));
        foreach (int j in kept.Except(curved))
        {
            lines.Add(regressors.Plain[j].Term);
            slopes.Add(fit.Slope(j));
            bool isCentred = regressors.Intercept && fit.Settings[j].Shape == Shape.Line;
            intercept -= isCentred ? slopes[^1] * Vectors.Centre(regressors.Plain[j].Values.Span) : 0;
        }

        return new AdditiveFunction(new LinearForm(intercept, lines, slopes), curves);
    }

    // Beside an intercept, each term but a varying coefficient is given mean zero.
    private AdditiveFunction WithCompound(AdditiveFunction plain)
    {
        List<CompoundFunction> functions = [];
        double intercept = plain.Linear.Intercept;
        foreach (CompoundTerm term in KeptCompound)
        {
            var function = CompoundFunction.Of(term, Fit);
            bool isCentred = Regressors.Intercept && term.Term.By is null;
            double mean = isCentred ? Vectors.Mean(function.Evaluate(Regressors.Sample)) : 0;
            functions.Add(function.Less(mean));
            intercept += mean;
        }

        return functions.Count == 0
            ? plain
            : plain with { Linear = plain.Linear with { Intercept = intercept }, Compound = functions };
    }
}
