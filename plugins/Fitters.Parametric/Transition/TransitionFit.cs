using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>One target's coefficients at the transition that was found, in the data's units.</summary>
internal sealed class TransitionFit
{
    private readonly TransitionRegression regression;
    private readonly TransitionSolution solution;
    private readonly double[] scaled;
    private readonly int size;
    private readonly int offset;

    public TransitionFit(
        TransitionRegression regression, NestedTerms nested, int order, TransitionSpace space, Minimum minimum)
    {
        this.regression = regression;
        (Order, Space, Minimum) = (nested.Orders[order], space, minimum);
        (size, offset) = (nested.Sizes[order], regression.Intercept ? 1 : 0);
        Terms = [.. nested.Terms.Take(size - offset)];
        Variable = Sample.Column(space.By);
        Transition transition = space.At(minimum.Point);
        solution = regression.Solve(Variable.Span, transition, size);
        scaled = solution.Coefficients();
        Equation = new TransitionEquation(space.By, transition, FormOf(new(1, 0)), FormOf(new(0, 1)));

        double[] fitted = new double[Sample.Count], residuals = regression.Response.Values.ToArray();
        Equation.Evaluate(Sample, fitted);
        Vectors.AddScaled(residuals, -1, fitted);
        Residuals = residuals;
    }

    public Sample Sample => regression.Sample;

    public int Order { get; }

    public TransitionSpace Space { get; }

    public Minimum Minimum { get; }

    public IReadOnlyList<Term> Terms { get; }

    public ReadOnlyMemory<double> Variable { get; }

    public TransitionEquation Equation { get; }

    public ReadOnlyMemory<double> Residuals { get; }

    /// <summary>The number of columns that have coefficients.</summary>
    public int Width => scaled.Length;

    public int DegreesOfFreedom => solution.Factor.Rank + Space.FreeParameters;

    /// <summary>
    /// How many coefficients a term has: 2, unless other columns explain it or its order is too high.
    /// </summary>
    public int DegreesOfFreedomOf(Term term) => Terms.Index()
        .Where(fitted => fitted.Item.Name == term.Name)
        .Select(fitted => regression.PlainColumn(fitted.Index + offset))
        .Sum(column => Enumerable.Range(column, 2).Count(paired => !solution.Factor.IsDependent(paired)));

    /// <summary>The regression on the Jacobian, given the mean's derivatives by the transition.</summary>
    public LeastSquares Jacobian(double[][] derivatives) => new(
        Sample.Count, [.. regression.Columns(Variable, Equation.Transition, size), .. derivatives], intercept: false);

    /// <summary>
    /// Any intercept and each slope in a mixture of the regimes, with the combination of the columns' coefficients that
    /// it is.
    /// </summary>
    public IEnumerable<(string Term, double Value, double[] Contrast)> Estimate(Mixture mixture)
    {
        if (regression.Intercept)
        {
            double[] contrast = Contrast(0, mixture, scale: 1);
            for (int j = 0; j < Terms.Count; j++)
            {
                Vectors.AddScaled(contrast, -regression.Terms[j].Centre, SlopeContrast(j, mixture));
            }

            double level = (mixture.First + mixture.Second) * regression.Response.Centre;
            yield return (Coefficient.Intercept, level + Evaluate(contrast), contrast);
        }

        for (int j = 0; j < Terms.Count; j++)
        {
            double[] contrast = SlopeContrast(j, mixture);
            yield return (Terms[j].Name, Evaluate(contrast), contrast);
        }
    }

    public LinearForm FormOf(Mixture mixture)
    {
        double[] estimates = [.. Estimate(mixture).Select(estimate => estimate.Value)];
        return new LinearForm(regression.Intercept ? estimates[0] : 0, Terms, estimates[offset..]);
    }

    private double Evaluate(double[] contrast) => regression.Response.Scale * Vectors.Dot(contrast, scaled);

    private double[] SlopeContrast(int term, Mixture mixture) =>
        Contrast(term + offset, mixture, 1 / regression.Terms[term].Scale);

    // The first regime has the coefficient of x; the second has that plus the coefficient of G x.
    private double[] Contrast(int regressor, Mixture mixture, double scale)
    {
        double[] contrast = new double[scaled.Length];
        contrast[regression.PlainColumn(regressor)] = scale * (mixture.First + mixture.Second);
        if (regression.WeightedColumn(regressor) is int weighted)
        {
            contrast[weighted] = scale * mixture.Second;
        }

        return contrast;
    }
}
