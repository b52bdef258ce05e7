using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>The fit of every target at one order.</summary>
internal sealed record SystemFit(IndexDesign Design, ComponentFit[] Components)
{
    private const string OutOfSteps = "the search ran out of steps and kept its best point. Raise `max-steps`";

    /// <summary>What the fit leaves of a target as it was observed.</summary>
    public double[] Residuals(int target) => Components[target].ResidualsFrom(Design.Sample.Response(target));

    /// <param name="search">The orders that were compared, if there were several.</param>
    /// <param name="context">That of the fit.</param>
    public Equation[] Describe(OrderSearch<SystemFit>? search, FitContext context)
    {
        Term[] terms = [.. Components.SelectMany(fit => fit.Links).SelectMany(link => link.Space.Terms)];
        Finding[] ergodicity =
            [.. Ergodicity.Check(Components).Select(finding => finding.UnlessUnitRoot(Design.Sample, terms))];
        return
        [
            .. Components.Select((_, target) => Describe(target, context)).Select((equation, target) => equation with
            {
                Subsets = search?.Summarize(target, Design.Order, candidate => candidate.Design.Names) ?? [],
                Findings = [.. ergodicity, .. equation.Findings],
            }),
        ];
    }

    private Equation Describe(int target, FitContext context)
    {
        ComponentFit fit = Components[target];
        var inference = new IndexInference(fit, Residuals(target), Design.Sample, context);
        int[] links = [.. Enumerable.Range(0, fit.Links.Length)];
        TermSummary[] kept = [.. links.Select(inference.Summary)];
        Finding[] smallBases = context.Smoother.Plugin is IBasisSmoother
            ? BasisCheck.Of(fit.OnFixedIndexes(context), j => fit.Links[j].Space.Name)
            : [];
        string[] messages = [.. Design.Messages(), .. smallBases.Select(finding => finding.Detail)];
        return new Equation
        {
            DegreesOfFreedom = fit.DegreesOfFreedom,
            Order = Design.Order,
            Converged = fit.Converged,
            Messages = fit.Converged ? messages : [.. messages, OutOfSteps],
            Findings = smallBases,
            Terms =
            [
                .. Design.Names.Select(name =>
                    Array.Find(kept, term => term.Term == name) ?? new TermSummary(name, TermForm.Dropped, 0)),
            ],
            Coefficients = [inference.Intercept(), .. links.SelectMany(inference.Coefficients)],
            Curves = [.. links.Select(inference.Curve)],
            Tests = [.. links.Select(inference.Wald).OfType<TestResult>()],
        };
    }
}
