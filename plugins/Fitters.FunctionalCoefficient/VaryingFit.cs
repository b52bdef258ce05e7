using ModelHost.Numerics;

namespace ModelHost.Fitters.FunctionalCoefficient;

/// <summary>One target's fit with one threshold variable and order.</summary>
internal sealed record VaryingFit(VaryingDesign Design, int Order, AdditiveFit Fit)
{
    /// <summary>
    /// The fitted function. A term whose coefficient is constant needs no centre, so it has none there.
    /// </summary>
    public VaryingEquation ToEquation()
    {
        (Term[] terms, double[] centres) = (Design.Regressors.Terms, Design.Regressors.Centres);
        int[] constant = [.. Enumerable.Range(0, terms.Length).Where(j => Fit.Settings[j].Shape == Shape.Constant)];
        int[] varying = [.. Enumerable.Range(0, terms.Length).Where(j => Fit.Settings[j].Shape > Shape.Constant)];
        double[] slopes = [.. constant.Select(Fit.Slope)];
        double intercept = Fit.Intercept - Vectors.Dot(slopes, [.. constant.Select(j => centres[j])]);
        return new VaryingEquation(
            Design.By,
            new LinearForm(intercept, [.. constant.Select(j => terms[j])], slopes),
            [.. varying.Select(j => new VaryingTerm(terms[j], centres[j], Fit.Curve(j)))],
            Design.Intercept && Fit.Settings[^1].Shape != Shape.Dropped ? Fit.Curve(terms.Length) : null);
    }
}
