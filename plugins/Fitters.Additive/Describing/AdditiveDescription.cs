using ModelHost.Fitters.Additive.Compound;

namespace ModelHost.Fitters.Additive.Describing;

/// <summary>What every additive fitter reports of a target: terms, coefficients, curves and tests.</summary>
internal static class AdditiveDescription
{
    public static Equation Of(TargetFit target, FitContext context)
    {
        (Regressors regressors, AdditiveFit fit) = (target.Regressors, target.Fit);
        double[] testedResiduals = context.Loss == Loss.Squared ? target.Residuals : fit.Residuals();
        TermEffect[] effects = Effects(regressors, fit);
        CompoundDescription[] compound =
            [.. target.Compound.Select(one => new CompoundDescription(target, one.Term, one.Function))];
        Summand[] summands =
            [.. effects.Select(AsSummand), .. target.Compound.Select(one => AsSummand(one, regressors.Sample))];
        Term[] kept =
            [.. effects.Select(effect => effect.Regressor.Term), .. target.Compound.Select(one => one.Term.Term)];
        PenalizedSandwich robust =
            fit.Covariance().Robust(testedResiduals, Sandwich.MayBeCorrelated(kept, regressors.Sample));
        var tests = new TermTests(target, context);
        TestResult? additivity = AdditivityTest.Run(summands, testedResiduals, context.Workers, fit.Model.RootWeights);
        Finding[] smallBases = BasisCheck.Of(fit, block => regressors.NameOf(regressors.TermOf(block)));
        return new Equation
        {
            DegreesOfFreedom = fit.DegreesOfFreedom,
            Converged = fit.Converged,
            Messages = [.. Messages(target), .. smallBases.Select(finding => finding.Detail)],
            Terms = [.. regressors.Specification.AllTerms.Select(tests.Summary)],
            Coefficients = [.. Coefficients(target, robust)],
            Curves =
            [
                .. effects.Select(effect => Estimate(effect, target, robust)),
                .. compound.SelectMany(term => term.Curves()),
            ],
            Surfaces = [.. compound.Select(term => term.Surface()).OfType<SurfaceEstimate>()],
            Tests = additivity is null ? tests.OfSurfaces : [additivity, .. tests.OfSurfaces],
            Findings = smallBases,
        };
    }

    /// <summary>The curves of any fit's plain terms, without bands.</summary>
    public static CurveEstimate[] BareCurves(TermFit fit) =>
        Array.ConvertAll(Effects(fit.Regressors, fit.Blocks), effect => OnGrid(effect, fit.Blocks));

    private static TermEffect[] Effects(Regressors regressors, AdditiveFit fit) =>
    [
        .. fit.Kept.Where(term => term < regressors.Plain.Count)
            .Select(term => new TermEffect(term, regressors.Plain[term], Effect(regressors, fit, term))),
    ];

    private static Summand AsSummand(TermEffect effect) => new(
        effect.Regressor.Values,
        effect.Curve,
        effect.Regressor.Block.Argument.IsEmpty ? null : effect.Regressor.Term.Name);

    private static Summand AsSummand((CompoundTerm Term, CompoundFunction Function) compound, Sample sample) => new(
        compound.Function.Evaluate(sample),
        Curves.Line([0, 1], intercept: 0, slope: 1),
        compound.Term.Term is { Arguments: [var only], By: null } ? only.Term.Name : null);

    private static CurveEstimate OnGrid(TermEffect effect, AdditiveFit fit)
    {
        (int position, Regressor regressor, Curve curve) = effect;
        double[] grid = CurveEstimate.Grid(curve.Low, curve.High, fit.DegreesOfFreedomOf(position));
        return new(CurveKind.Term, regressor.Name, regressor.Term.Name, grid, Array.ConvertAll(grid, curve.Evaluate));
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

    private static IEnumerable<Coefficient> Coefficients(TargetFit target, PenalizedSandwich robust)
    {
        (Regressors regressors, AdditiveFit fit) = (target.Regressors, target.Fit);
        PenalizedCovariance covariance = fit.Covariance();
        if (regressors.Intercept)
        {
            // Beside a level for each category, the solver's constant is not the one that is reported.
            var intercept = new Coefficient(Coefficient.Intercept, target.Function.Linear.Intercept, null);
            yield return target.Compound.Any(one => one.Term.Term.Categories.Count > 0) ? intercept : intercept with
            {
                StandardError = covariance.UncentredInterceptError,
                RobustError = robust.UncentredIntercept,
            };
        }

        foreach (int j in fit.Kept.Where(j => j < regressors.Plain.Count && fit.Settings[j].Shape != Shape.Curve))
        {
            yield return new Coefficient(regressors.NameOf(j), fit.Slope(j), covariance.SlopeError(j))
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
        return Curves.Line(regressors.Plain[term].Values.Span, -slope * Centre(regressors, term), slope);
    }

    // A term that the study made linear is taken to be so. Any other may be biased, even if it came out as a line.
    private static CurveEstimate WithErrors(TermEffect effect, TargetFit target, PenalizedSandwich robust)
    {
        CurveEstimate curve = OnGrid(effect, target.Fit);
        if (!effect.Regressor.Block.Argument.IsEmpty)
        {
            return target.Fit.WithErrors(effect.Position, curve);
        }

        double error = robust.Slope(effect.Position).Value;
        double centre = Centre(target.Regressors, effect.Position);
        return curve with { StandardErrors = [.. curve.X.Select(x => Math.Abs(x - centre) * error)] };
    }

    private static double Centre(Regressors regressors, int term) =>
        regressors.Intercept ? Vectors.Mean(regressors.Plain[term].Values.Span) : 0;

    private static CurveEstimate Estimate(TermEffect effect, TargetFit target, PenalizedSandwich robust) =>
        PartialResiduals.Add(
            WithErrors(effect, target, robust), effect.Curve, effect.Regressor.Values.Span, [], target.Residuals);
}

/// <summary>A kept plain term, its position among the regressors, and its fitted effect.</summary>
internal sealed record TermEffect(int Position, Regressor Regressor, Curve Curve);
