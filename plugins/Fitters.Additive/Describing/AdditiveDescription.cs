namespace ModelHost.Fitters.Additive.Describing;

/// <summary>What every additive fitter reports of a target: terms, coefficients, curves and tests.</summary>
internal static class AdditiveDescription
{
    // More partial residuals than any plot shows would cost a column of memory per term.
    private const int MaxPartialResiduals = 5000;

    public static Equation Of(TargetFit target, FitContext context)
    {
        AdditiveFit fit = target.Fit;
        double[] testedResiduals = context.Loss == Loss.Squared ? target.Residuals : fit.Residuals();
        Regressors regressors = target.Regressors;
        TermEffect[] effects =
            [.. fit.Kept.Select(term => new TermEffect(term, regressors[term], Effect(regressors, fit, term)))];
        bool mayBeCorrelated = Sandwich.MayBeCorrelated(fit.Kept.Select(j => regressors[j].Term), regressors.Sample);
        PenalizedSandwich robust = fit.Covariance().Robust(testedResiduals, mayBeCorrelated);
        return new Equation
        {
            DegreesOfFreedom = fit.DegreesOfFreedom,
            Converged = fit.Converged,
            Messages = [.. Messages(target)],
            Terms = Terms(target, context),
            Coefficients = [.. Coefficients(target, robust)],
            Curves = [.. effects.Select(effect => Estimate(effect, target, robust))],
            Tests = AdditivityTest.Run(effects, testedResiduals, context.Workers) is { } test ? [test] : [],
        };
    }

    /// <summary>The curves of any fit, without bands.</summary>
    public static CurveEstimate[] BareCurves(Regressors regressors, AdditiveFit fit) =>
        Array.ConvertAll(fit.Kept, term => OnGrid(regressors[term].Term.Name, Effect(regressors, fit, term)));

    private static CurveEstimate OnGrid(string term, Curve curve)
    {
        double[] grid = CurveEstimate.Grid(curve.Low, curve.High);
        return new CurveEstimate(CurveKind.Term, term, term, grid, Array.ConvertAll(grid, curve.Evaluate));
    }

    private static IEnumerable<string> Messages(TargetFit target)
    {
        foreach (string message in target.Regressors.Messages)
        {
            yield return message;
        }

        if (!target.Regressors.Intercept && target.Function.Smooth is [var first, ..])
        {
            yield return $"there is no intercept, but the curve of {first.Term.Name} has a level of its own";
        }

        if (!target.Fit.Converged)
        {
            yield return "the fit did not settle; some terms may be nearly functions of others";
        }
    }

    private static TermSummary[] Terms(TargetFit target, FitContext context)
    {
        (Regressors regressors, AdditiveFit fit) = (target.Regressors, target.Fit);
        int[] kept = fit.Kept;
        Block[] blocks = Array.ConvertAll(kept, j => regressors[j].Block);
        double?[] pValues = LinearityTest.PValues(blocks, fit.Response, regressors.Intercept, context.Workers);
        double?[] robust = RobustLinearityTest.PValues(blocks, fit.Response, regressors.Sample, context);

        TermSummary Summary(Term term)
        {
            int k = Array.FindIndex(kept, j => regressors[j].Term.Name == term.Name);
            if (k < 0)
            {
                return new TermSummary(term.Name, TermForm.Dropped, 0);
            }

            TermForm form = fit.FormOf(kept[k]);
            return new TermSummary(term.Name, form, fit.DegreesOfFreedomOf(kept[k]))
            {
                LinearityPValue = pValues[k],
                RobustLinearityPValue = robust[k],
                Smoothing = fit.SmoothingOf(kept[k]),
            };
        }

        return [.. regressors.Specification.AllTerms.Select(Summary)];
    }

    private static IEnumerable<Coefficient> Coefficients(TargetFit target, PenalizedSandwich robust)
    {
        AdditiveFit fit = target.Fit;
        PenalizedCovariance covariance = fit.Covariance();
        if (target.Regressors.Intercept)
        {
            yield return new Coefficient(
                Coefficient.Intercept, target.Function.Linear.Intercept, covariance.UncentredInterceptError)
            {
                RobustError = robust.UncentredIntercept,
            };
        }

        foreach (int j in fit.Kept.Where(j => fit.Settings[j].Shape != Shape.Curve))
        {
            yield return new Coefficient(target.Regressors[j].Term.Name, fit.Slope(j), covariance.SlopeError(j))
            {
                RobustError = robust.Slope(j),
            };
        }
    }

    // A linear term is drawn as a curve is: with mean zero, if there is an intercept.
    private static Curve Effect(Regressors regressors, AdditiveFit fit, int term)
    {
        if (!fit.Blocks[term].Argument.IsEmpty)
        {
            return fit.Curve(term);
        }

        double slope = fit.Slope(term);
        return Curves.Line(regressors[term].Values.Span, -slope * Centre(regressors, term), slope);
    }

    // A term that the study made linear is taken to be so. Any other may be biased, even if it came out as a line.
    private static CurveEstimate WithErrors(TermEffect effect, TargetFit target, PenalizedSandwich robust)
    {
        CurveEstimate curve = OnGrid(effect.Regressor.Term.Name, effect.Curve);
        if (!effect.Regressor.Block.Argument.IsEmpty)
        {
            return target.Fit.WithErrors(effect.Position, curve);
        }

        double error = robust.Slope(effect.Position).Value;
        double centre = Centre(target.Regressors, effect.Position);
        return curve with { StandardErrors = [.. curve.X.Select(x => Math.Abs(x - centre) * error)] };
    }

    private static double Centre(Regressors regressors, int term) =>
        regressors.Intercept ? Vectors.Mean(regressors[term].Values.Span) : 0;

    private static CurveEstimate Estimate(TermEffect effect, TargetFit target, PenalizedSandwich robust)
    {
        double[] residuals = target.Residuals;
        double[] arguments = new double[Math.Min(residuals.Length, MaxPartialResiduals)];
        double[] partialResiduals = new double[arguments.Length];
        ReadOnlySpan<double> x = effect.Regressor.Values.Span;

        // One row from each stretch, at random so that the rows cannot fall in step with a season.
        var random = new RandomSource(0);
        for (int i = 0; i < arguments.Length; i++)
        {
            long from = (long)i * x.Length / arguments.Length, to = (i + 1L) * x.Length / arguments.Length;
            int row = (int)from + (int)(random.NextDouble() * (to - from));
            arguments[i] = x[row];
            partialResiduals[i] = effect.Curve.Evaluate(x[row]) + residuals[row];
        }

        return WithErrors(effect, target, robust) with { Arguments = arguments, PartialResiduals = partialResiduals };
    }
}

/// <summary>A kept term, its position among the regressors, and its fitted effect.</summary>
internal sealed record TermEffect(int Position, Regressor Regressor, Curve Curve);
