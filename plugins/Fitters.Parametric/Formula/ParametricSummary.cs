using ModelHost.Numerics;
using static System.FormattableString;

namespace ModelHost.Fitters.Parametric;

/// <summary>Turns a fitted parametric model into rows of the result tables.</summary>
internal sealed class ParametricSummary(
    Specification specification, ParametricOptions options, Sample sample, ParametricPredictor model)
{
    private readonly ParametricForm form = ParametricForm.Of(specification, options);

    public Equation Describe(SwitchingFit fit, Structure structure, StructureProfile profile)
    {
        (IReadOnlyDictionary<string, Interval> limits, Dictionary<string, double> values) =
            (options.Parameters, structure.Values);
        string[] estimated = [.. limits.Keys.Where(name => !limits[name].IsFixed)];
        string[] atLimit = [.. estimated.Where(name => limits[name].IsAtLimit(values[name]))];
        string[] smooth = [.. estimated.Except(atLimit).Where(name => form.ComparedWith(name).Length == 0)];

        var errors = new StructureErrors(fit, values, smooth.Select(name => (name, limits[name])));
        Equation equation = fit.Describe(form.Terms, [.. form.Regimes.Select((_, i) => form.Describe(i))], errors);
        Coefficient Parameter(string name) => form.With(values).ComparedWith(name) switch
        {
            [] => new Coefficient(name, values[name], errors.Of(name)) { RobustError = errors.RobustErrorOf(name) },
            var compared => new Coefficient(name, values[name], null)
            {
                Interval95 =
                    limits[name].IsFixed ? null : new ComparedParameter(form, fit, values, profile).Interval95(name),
                ThresholdOf = compared.DistinctBy(term => term.Name).Count() == 1 ? compared[0].Name : null,
            },
        };

        return equation with
        {
            DegreesOfFreedom = equation.DegreesOfFreedom + estimated.Length,
            Order = specification.Orders.To > 0 ? specification.Orders.To : null,
            Converged = structure.Converged,
            Messages =
            [
                .. equation.Messages,
                .. atLimit.Select(name => Invariant($"{name} stopped at its limit, {values[name]:G6}; try wider ones")),
                .. smooth.Where(name => errors.Of(name) is null).Select(name =>
                    $"the data do not determine {name}, since other parts of the model can make up for it"),
            ],
            Coefficients = [.. equation.Coefficients, .. limits.Keys.Select(Parameter)],
            Curves = [.. new ModelShape(specification, form, sample, model, profile.Target).Curves(options.By?.AsLag)],
            Findings = [.. equation.Findings, model.Ergodicity().UnlessUnitRoot(sample, form.Terms)],
        };
    }
}
