using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// Turns a fitted transition into rows of the result tables. The standard errors are those of nonlinear least
/// squares, s² (J'J)⁻¹, so the coefficients' errors allow for the uncertainty of the transition.
/// </summary>
internal sealed class TransitionSummary
{
    // About the cube root of a double's precision, which is best for a central difference.
    private const double DifferenceStep = 1e-5;

    private static readonly string[] ParameterNames = ["gamma", "location"];

    private readonly TransitionFitter fitter;
    private readonly Specification specification;
    private readonly TransitionFit fit;

    // The parameters that were estimated and lie within their limits.
    private readonly int[] interior;
    private readonly LeastSquares jacobian;
    private readonly Sandwich sandwich;
    private readonly double noise;

    public TransitionSummary(TransitionFitter fitter, Specification specification, TransitionFit fit)
    {
        (this.fitter, this.specification, this.fit) = (fitter, specification, fit);
        interior = [.. Enumerable.Range(0, 2).Where(i => !fit.Space.Bounds[i].IsAtLimit(fit.Minimum.Point[i]))];
        jacobian = fit.Jacobian([.. interior.Select(Derivative)]);
        sandwich = jacobian.SandwichOf(fit.Residuals.Span, Sandwich.MayBeCorrelated(fit.Terms, fit.Sample));
        noise = Math.Sqrt(Vectors.SumOfSquares(fit.Residuals.Span) / (fit.Sample.Count - fit.DegreesOfFreedom));
    }

    public Equation Describe(Finding ergodicity) => new()
    {
        DegreesOfFreedom = fit.DegreesOfFreedom,
        Order = specification.Orders.To > 0 ? fit.Order : null,
        Converged = fit.Minimum.Converged,
        Messages =
        [
            .. fit.Terms.Where(term => fit.DegreesOfFreedomOf(term) == 0).Select(ThresholdVariables.Dropped),
            .. Enumerable.Range(0, 2).Except(interior).Where(i => !fit.Space.Bounds[i].IsFixed).Select(AtLimit),
        ],
        Terms = [.. specification.AllTerms.Select(Summarize)],
        Coefficients = [.. fitter.Report(Estimate), Parameter(0), Parameter(1)],
        Curves = [.. Curves()],
        Findings = [ThresholdVariables.Describe(fit.Space.By, fitter.Options.Candidates(specification)), ergodicity],
    };

    private TermSummary Summarize(Term term)
    {
        int degrees = fit.DegreesOfFreedomOf(term);
        TermForm form = degrees == 0 ? TermForm.Dropped : degrees == 1 ? TermForm.Linear : TermForm.Smooth;
        return new TermSummary(term.Name, form, degrees);
    }

    private IEnumerable<Coefficient> Estimate(Mixture mixture) =>
        fit.Estimate(mixture)
            .Select(own => WithErrors(own.Term, own.Value, [.. own.Contrast, .. new double[interior.Length]]))
            .Where(coefficient => coefficient is not { Estimate: 0, StandardError: 0 });

    private Coefficient Parameter(int parameter)
    {
        (string name, double value) = (ParameterNames[parameter], ValueOf(fit.Equation.Transition, parameter));
        int column = fit.Width + Array.IndexOf(interior, parameter);
        if (!interior.Contains(parameter) || jacobian.IsDependent(column))
        {
            return new Coefficient(name, value, null);
        }

        double[] contrast = new double[fit.Width + interior.Length];
        contrast[column] =
            (ValueOf(Moved(parameter, 1), parameter) - ValueOf(Moved(parameter, -1), parameter)) / (2 * DifferenceStep);
        return WithErrors(name, value, contrast);
    }

    private string AtLimit(int parameter) =>
        $"{ParameterNames[parameter]} stopped at a limit of its search, "
        + Invariant($"{ValueOf(fit.Equation.Transition, parameter):G4}, so it has no standard error");

    // The transition, then each coefficient as it passes from the first regime to the second.
    private IEnumerable<CurveEstimate> Curves()
    {
        (double low, double high) = Vectors.Range(fit.Variable.Span);
        double[] x = CurveEstimate.Grid(low, high);
        double[] weights = Array.ConvertAll(x, fit.Equation.Transition.Weight);
        yield return new(CurveKind.Coefficient, "(transition)", fit.Space.By.Name, x, weights);

        (string Term, double Value, double[])[][] along =
            [.. weights.Select(weight => fit.Estimate(new(1 - weight, weight)).ToArray())];
        foreach ((int j, string term) in along[0].Select(coefficient => coefficient.Term).Index())
        {
            if (fitter.InterceptMoves || term != Coefficient.Intercept)
            {
                double[] estimates = [.. along.Select(coefficients => coefficients[j].Value)];
                yield return new(CurveKind.Coefficient, term, fit.Space.By.Name, x, estimates);
            }
        }
    }

    private Coefficient WithErrors(string name, double estimate, double[] contrast)
    {
        double[] weights = jacobian.Weights([0, .. contrast]);
        return new(name, estimate, noise * Math.Sqrt(Vectors.SumOfSquares(weights)))
        {
            RobustError = sandwich.ErrorOf(weights),
        };
    }

    // The derivative of the mean at each row, by central differences.
    private double[] Derivative(int parameter)
    {
        (Transition above, Transition below) = (Moved(parameter, 1), Moved(parameter, -1));
        double[] derivative = new double[fit.Sample.Count];
        fit.FormOf(new Mixture(-1, 1)).Evaluate(fit.Sample, derivative);
        ReadOnlySpan<double> z = fit.Variable.Span;
        for (int i = 0; i < derivative.Length; i++)
        {
            derivative[i] *= (above.Weight(z[i]) - below.Weight(z[i])) / (2 * DifferenceStep);
        }

        return derivative;
    }

    private Transition Moved(int parameter, int steps)
    {
        double[] point = [.. fit.Minimum.Point];
        point[parameter] += steps * DifferenceStep;
        return fit.Space.At(point);
    }

    private static double ValueOf(Transition transition, int parameter) =>
        parameter == 0 ? transition.Gamma : transition.Location;
}
