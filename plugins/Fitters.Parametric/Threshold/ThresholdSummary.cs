using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.Parametric;

/// <summary>Turns a fitted threshold model into rows of the result tables.</summary>
internal sealed class ThresholdSummary(
    Specification specification, ThresholdOptions options, Sample sample, ThresholdPredictor model, int[] orders)
{
    private double[] Thresholds => model.Thresholds;

    private string[] Conditions => [.. orders.Select((_, regime) => Condition(regime))];

    public Equation[] Describe(SwitchingFit[] fits, FitContext context)
    {
        (Interval Interval, double[] Rivals)[] searched = [];
        if (Thresholds.Length > options.Thresholds.Count)
        {
            var intervals = new ThresholdIntervals(specification, options, sample, model, fits);
            searched = [.. Thresholds.Select((_, regime) => intervals.Above(regime, context.Workers.Cancellation))];
        }

        double[][] rivals =
        [
            .. searched.SelectMany((threshold, i) => threshold.Rivals.Select(
                rival => (double[])[.. Thresholds[..i], rival, .. Thresholds[(i + 1)..]])),
        ];
        Coefficient[] thresholds =
        [
            .. Thresholds.Select((threshold, i) => new Coefficient($"{Coefficient.Threshold}{i + 1}", threshold, null)
            {
                Interval95 = searched.Length > 0 ? searched[i].Interval : null,
                ThresholdOf = model.By.Name,
            }),
        ];
        Finding ergodicity = model.Ergodicity().UnlessUnitRoot(sample, specification.TermsAt(orders.Max()));
        return [.. fits.Select((fit, target) => Describe(fit, target, thresholds, rivals, ergodicity, context))];
    }

    private Equation Describe(
        SwitchingFit fit,
        int target,
        Coefficient[] thresholds,
        double[][] rivals,
        Finding ergodicity,
        FitContext context)
    {
        Equation equation = fit.Describe(specification.AllTerms, Conditions);
        var test = new SupFTest(specification, options, context);
        equation = equation with
        {
            Order = specification.Orders.To > 0 ? orders.Max() : null,
            Tests = options.Replicates > 0 ? [.. test.Run(sample, target, context.Random.Derive(target))] : [],
            Findings = [.. equation.Findings, ergodicity],
        };
        return Thresholds.Length == 0 ? equation : equation with
        {
            DegreesOfFreedom = equation.DegreesOfFreedom + Thresholds.Length - options.Thresholds.Count,
            Coefficients = [.. Widen(equation, fit, target, rivals), .. thresholds],
            Curves = [.. StepCurves(equation.Coefficients)],
            Findings = [ThresholdVariables.Describe(model.By, options.Candidates(specification)), .. equation.Findings],
        };
    }

    // A coefficient's interval spans its Student intervals at all the thresholds that fit nearly as well (Hansen 2000).
    private IEnumerable<Coefficient> Widen(Equation equation, SwitchingFit fit, int target, double[][] rivals)
    {
        if (rivals.Length == 0)
        {
            return equation.Coefficients;
        }

        RegimeForm[] forms = [.. fit.Fits.Select(regime => regime.Form)];
        ILookup<(int?, string), Coefficient> estimates = rivals
            .Select(thresholds => ThresholdPredictor.Classify(sample.Column(model.By).Span, thresholds))
            .Select(regimeOf => new SwitchingFit(sample, target, regimeOf, forms, options.Variance))
            .SelectMany(rival => rival.Describe([], Conditions).Coefficients)
            .Concat(equation.Coefficients)
            .ToLookup(coefficient => (coefficient.Regime, coefficient.Term));
        double spare = sample.Count - equation.DegreesOfFreedom;
        return equation.Coefficients.Select(coefficient =>
        {
            (double Estimate, double? Margin)[] all =
            [
                .. estimates[(coefficient.Regime, coefficient.Term)]
                    .Select(one => (one.Estimate, Tails.Margin95(one, spare))),
            ];
            double? low = all.Min(one => one.Estimate - one.Margin), high = all.Max(one => one.Estimate + one.Margin);
            return coefficient with { Interval95 = low is null ? null : new Interval(low.Value, high!.Value) };
        });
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
                    StandardErrors = [.. steps.Select(step => step?.RobustError?.Value ?? 0)],
                };
            }
        }
    }
}
