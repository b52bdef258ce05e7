using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.Parametric;

/// <summary>Turns a fitted threshold model into rows of the result tables.</summary>
internal sealed class ThresholdSummary(
    Specification specification, ThresholdOptions options, Sample sample, ThresholdPredictor model, int[] orders)
{
    private double[] Thresholds => model.Thresholds;

    public Equation Describe(SwitchingFit fit, int target, FitContext context)
    {
        Equation equation = fit.Describe(specification.AllTerms, [.. orders.Select((_, regime) => Condition(regime))]);
        var test = new SupFTest(specification, options, context.Workers);
        equation = equation with
        {
            Order = specification.Orders.To > 0 ? orders.Max() : null,
            Tests = options.Replicates > 0 ? [.. test.Run(sample, target, context.Random.Derive(target))] : [],
            Findings = [.. equation.Findings, model.Ergodicity()],
        };
        return Thresholds.Length == 0 ? equation : equation with
        {
            DegreesOfFreedom = equation.DegreesOfFreedom + Thresholds.Length - options.Thresholds.Count,
            Coefficients =
            [
                .. equation.Coefficients,
                .. Thresholds.Select((threshold, i) =>
                    new Coefficient($"{Coefficient.Threshold}{i + 1}", threshold, null)),
            ],
            Curves = [.. StepCurves(equation.Coefficients)],
            Findings = [ThresholdVariables.Describe(model.By, options.Candidates(specification)), .. equation.Findings],
        };
    }

    private string Condition(int regime) =>
        (regime > 0 ? Invariant($"{Thresholds[regime - 1]:G6} < ") : "")
        + model.By.Name
        + (regime < Thresholds.Length ? Invariant($" <= {Thresholds[regime]:G6}") : "");

    // Each coefficient against the threshold variable: two points a regime, and 0 where the regime lacks the term.
    private IEnumerable<CurveEstimate> StepCurves(IReadOnlyList<Coefficient> coefficients)
    {
        (double low, double high) = Vectors.Range(sample.Column(model.By).Span);
        double[] x = [low, .. Thresholds.SelectMany(t => new[] { t, Math.BitIncrement(t) }), high];
        foreach (IGrouping<string, Coefficient> term in coefficients.GroupBy(coefficient => coefficient.Term))
        {
            if (term.First().StandardError is not null)
            {
                Coefficient?[] steps = [.. x.Select((_, i) => term.FirstOrDefault(step => step.Regime == i / 2 + 1))];
                double[] estimates = [.. steps.Select(step => step?.Estimate ?? 0)];
                yield return new(CurveKind.Coefficient, term.Key, model.By.Name, x, estimates)
                {
                    StandardErrors = [.. steps.Select(step => step?.StandardError ?? 0)],
                };
            }
        }
    }
}
