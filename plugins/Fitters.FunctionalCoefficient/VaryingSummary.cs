using ModelHost.Numerics;

namespace ModelHost.Fitters.FunctionalCoefficient;

/// <summary>Turns one target's fit into rows of the result tables.</summary>
internal sealed class VaryingSummary(VaryingFit varyingFit, FitContext context)
{
    private readonly VaryingDesign design = varyingFit.Design;
    private readonly AdditiveFit fit = varyingFit.Fit;
    private readonly Term[] terms = varyingFit.Design.Regressors.Terms;
    private readonly VaryingEquation equation = varyingFit.ToEquation();
    private readonly PenalizedCovariance covariance = varyingFit.Fit.Covariance();

    private PenalizedSandwich Robust => field ??=
        covariance.Robust(fit.Residuals(), Sandwich.MayBeCorrelated(terms, design.Regressors.Sample));

    public Equation Describe()
    {
        Specification specification = design.Regressors.Specification;
        int[] used = fit.Kept;
        Block[] blocks = [.. used.Select(j => design.Blocks[j])];
        double?[] pValues = LinearityTest.PValues(blocks, fit.Response, design.Intercept, context.Workers);
        double?[] robust = RobustLinearityTest.PValues(blocks, fit.Response, design.Regressors.Sample, context);
        TermSummary[] fitted =
        [
            .. used.Select((j, k) => new TermSummary(NameOf(j), fit.FormOf(j), fit.DegreesOfFreedomOf(j))
            {
                LinearityPValue = pValues[k],
                RobustLinearityPValue = robust[k],
                Smoothing = fit.SmoothingOf(j),
            }),
        ];
        Finding[] smallBases = BasisCheck.Of(fit, NameOf);
        return new Equation
        {
            DegreesOfFreedom = fit.DegreesOfFreedom,
            Order = specification.Orders.To > 0 ? varyingFit.Order : null,
            Converged = fit.Converged,
            Messages = [.. design.Regressors.Messages, .. smallBases.Select(finding => finding.Detail)],
            Findings = smallBases,
            Terms =
            [
                .. fitted.Where(summary => summary.Term == Coefficient.Intercept),
                .. specification.AllTerms.Select(term =>
                    fitted.FirstOrDefault(summary => summary.Term == term.Name) ?? new(term.Name, TermForm.Dropped, 0)),
            ],
            Coefficients = [.. Coefficients()],
            Curves = [.. used.Where(j => !design.Blocks[j].Argument.IsEmpty).Select(Draw)],
        };
    }

    // The constants of the fitted equation. An intercept that holds the centres of linear terms has no standard error.
    private IEnumerable<Coefficient> Coefficients()
    {
        if (design.Intercept)
        {
            double? error = equation.Linear.Terms.Count == 0 ? covariance.InterceptError : null;
            yield return new(Coefficient.Intercept, equation.Linear.Intercept, error)
            {
                RobustError = error is null ? null : Robust.Intercept,
            };
        }

        foreach ((Term term, double slope) in equation.Linear.Terms.Zip(equation.Linear.Slopes))
        {
            int block = Array.IndexOf(terms, term);
            yield return new(term.Name, slope, covariance.SlopeError(block)) { RobustError = Robust.Slope(block) };
        }

        foreach (VaryingTerm varying in design.Intercept ? equation.Varying : [])
        {
            yield return new($"centre({varying.Term.Name})", varying.Centre, null);
        }
    }

    private CurveEstimate Draw(int block)
    {
        (double low, double high) = Vectors.Range(design.Variable.Span);
        double[] x = CurveEstimate.Grid(low, high, fit.DegreesOfFreedomOf(block));
        Curve curve = fit.Curve(block);
        double[] estimates = Array.ConvertAll(x, z => curve.Evaluate(Math.Clamp(z, curve.Low, curve.High)));
        CurveEstimate drawn =
            fit.WithErrors(block, new(CurveKind.Coefficient, NameOf(block), design.By.Name, x, estimates));
        return block < terms.Length ? drawn : drawn with
        {
            Estimates = Array.ConvertAll(estimates, estimate => equation.Linear.Intercept + estimate),
            StandardErrors = [.. drawn.StandardErrors.Select(error => double.Hypot(error, Robust.Intercept.Value))],
        };
    }

    private string NameOf(int block) => block < terms.Length ? terms[block].Name : Coefficient.Intercept;
}
