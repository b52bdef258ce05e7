using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// Standard errors and tests for one target (Li and Genton, section 4.3), from the regression linearised at the fit.
/// Whatever the smoother, each link is there a spline with the degrees of freedom that it had.
/// </summary>
internal sealed class IndexInference
{
    // Wald's test needs a curve to test, so it gives a straight link a stiff spline: about the cubic that the paper's
    // penalty leaves.
    private const double StiffDegreesOfFreedom = 3.1;

    private readonly ComponentFit fit;
    private readonly ReadOnlyMemory<double> residuals;
    private readonly Linearization model;
    private readonly PenalizedCovariance covariance;
    private readonly PenalizedCovariance allCurved;
    private readonly PenalizedSandwich robust;
    private readonly ConfidenceBands bands;
    private readonly double?[] linearity;
    private readonly double?[] robustLinearity;

    /// <param name="fit">The fit.</param>
    /// <param name="residuals">What it leaves of the target as it was observed.</param>
    /// <param name="sample">Its rows.</param>
    /// <param name="context">That of the fit.</param>
    public IndexInference(ComponentFit fit, ReadOnlyMemory<double> residuals, Sample sample, FitContext context)
    {
        this.fit = fit;
        this.residuals = residuals;
        Link[] splines = Array.ConvertAll(
            fit.Links, link => link.Space.AllowsCurve ? link.WithBasisFrom(context) : link);
        model = new Linearization(fit.Response, splines, context.Workers);
        if (context.Smoother.Plugin is not IBasisSmoother)
        {
            // The slopes between a plain smoother's fitted values are mostly noise, which would pass for information.
            Link[] smooth = model.Read(Solve(degrees => degrees), stepLength: 0);
            splines =
                [.. splines.Select((link, j) => link.Curve is null || smooth[j].Curve is null ? link : smooth[j])];
            model = new Linearization(fit.Response, splines, context.Workers);
        }

        // Residuals understate the errors by the degrees of freedom spent on them.
        int count = fit.Residuals.Length;
        double[] errors = Sphere.Scale(fit.Residuals, Math.Sqrt(count / Math.Max(1, count - fit.DegreesOfFreedom)));
        covariance = Solve(degrees => degrees).SandwichCovariance(errors);
        allCurved = Solve(degrees => Math.Max(degrees, StiffDegreesOfFreedom)).SandwichCovariance(errors);
        robust = covariance.Robust(
            fit.Residuals, Sandwich.MayBeCorrelated(fit.Links.SelectMany(link => link.Space.Terms), sample));

        IReadOnlyList<Block> blocks = model.Regression.Blocks;
        double[] spent = [.. fit.Links.SelectMany(Costs)];
        bands = new ConfidenceBands(
            blocks, spent, fit.Response, intercept: true, context.Workers, dividesLongPieces: true);
        linearity = LinearityTest.PValues(blocks, fit.Response, intercept: true, context.Workers);
        robustLinearity = RobustLinearityTest.PValues(blocks, fit.Response, sample, context);
    }

    public Coefficient Intercept() =>
        new(Coefficient.Intercept, fit.Mean, covariance.InterceptError) { RobustError = robust.Intercept };

    public TermSummary Summary(int j)
    {
        Link link = fit.Links[j];
        TermForm form = link.Curve is null ? TermForm.Linear : TermForm.Smooth;
        return new TermSummary(link.Space.Name, form, link.DegreesOfFreedom + link.Space.Dimension - 1)
        {
            LinearityPValue = linearity[model.BlockOf(j)],
            RobustLinearityPValue = robustLinearity[model.BlockOf(j)],
            Smoothing = link.Parameter,
        };
    }

    /// <summary>
    /// The weights of a lag's index, and the slope of a straight link, with errors by the delta method.
    /// </summary>
    public IEnumerable<Coefficient> Coefficients(int j)
    {
        Link link = fit.Links[j];
        UnitIndex index = link.Space.InOwnUnits(link.Direction);

        // A step along a tangent changes the weights by this much, before they are scaled back to length 1.
        double[][] changes =
            [.. Sphere.Tangents(link.Direction).Select(t => Sphere.Scale(link.Space.Weights(t), index.Spread))];
        double[] stretches = [.. changes.Select(change => Vectors.Dot(change, index.Weights))];

        // The tangent columns of a straight link lack its slope, so their coefficients are steps times the slope.
        double stepScale = link.Curve is null ? Math.Abs(link.Slope) : 1;
        for (int k = 0; IsIndex(link.Space) && k < index.Weights.Length; k++)
        {
            double weight = index.Weights[k];
            double[] gradient = [0, .. changes.Select((change, t) => change[k] - weight * stretches[t])];
            var estimate = new Coefficient(link.Space.Terms[k].Name, weight, null);
            yield return changes.Length > 0 && stepScale > 0
                ? WithErrors(estimate, j, Sphere.Scale(gradient, 1 / stepScale))
                : estimate;
        }

        if (link.Curve is null)
        {
            var slope = new Coefficient(link.Space.Name, link.Slope / index.Spread, null);
            yield return WithErrors(slope, j, Sphere.Scale([1, .. stretches], 1 / index.Spread));
        }
    }

    public CurveEstimate Curve(int j)
    {
        Link link = fit.Links[j];
        UnitIndex index = link.Space.InOwnUnits(link.Direction);
        Curve curve = link.InOwnUnits();
        double[] whitened = link.Index(), partial = link.Effects();
        Vectors.AddScaled(partial, 1, residuals.Span);

        (double low, double high) = Vectors.Range(whitened);
        double[] grid = CurveEstimate.Grid(low, high, link.DegreesOfFreedom);
        double[] x = [.. grid.Select(u => index.Mean + index.Spread * u)];
        double[] estimates = Array.ConvertAll(x, curve.Evaluate);
        return new CurveEstimate(
            IsIndex(link.Space) ? CurveKind.Link : CurveKind.Term,
            link.Space.Name,
            link.Space.Dimension > 1 ? $"index of {link.Space.Name}" : link.Space.Terms[0].Name,
            x,
            estimates)
        {
            StandardErrors = link.Space.AllowsCurve
                ? bands.StandardErrors(model.BlockOf(j), grid, estimates)
                : Array.ConvertAll(grid, u => Math.Abs(u) * robust.Slope(model.BlockOf(j)).Value),
            Arguments = Array.ConvertAll(whitened, u => index.Mean + index.Spread * u),
            PartialResiduals = partial,
        };
    }

    /// <summary>The paper's test that a link is straight, or null where there is nothing to test.</summary>
    public TestResult? Wald(int j)
    {
        (double statistic, int degrees) = allCurved.WaldOfCurvature(model.BlockOf(j));
        return degrees == 0 || linearity[model.BlockOf(j)] is null
            ? null
            : new TestResult("wald", statistic, Tails.ChiSquared(statistic, degrees))
            {
                RobustPValue = robustLinearity[model.BlockOf(j)],
                Df1 = degrees,
                Term = fit.Links[j].Space.Name,
                Hypothesis = TestResult.Linearity,
            };
    }

    // A further term is named for itself, and has no weight to report.
    private static bool IsIndex(IndexSpace space) => space.Name != space.Terms[0].Name;

    // The degrees of freedom of a link's block, and of each of its tangents.
    private static IEnumerable<double> Costs(Link link) =>
        Enumerable.Repeat(1.0, link.Space.Dimension - 1).Prepend(link.DegreesOfFreedom);

    // The linearised fit, with each link's degrees of freedom a function of those that it had.
    private PenalizedFit Solve(Func<double, double> degreesOfFreedom)
    {
        PenalizedRegression regression = model.Regression;
        Setting[] settings = [.. regression.Blocks.Select(block => new Setting(block.LinearShape))];
        for (int j = 0; j < fit.Links.Length; j++)
        {
            int block = model.BlockOf(j);
            if (regression.Blocks[block].Basis is { } basis)
            {
                settings[block] = basis.Lambda is double lambda
                    ? new Setting(Shape.Curve, lambda)
                    : regression.SettingFor(block, degreesOfFreedom(fit.Links[j].DegreesOfFreedom));
            }
        }

        return regression.Solve(0, settings);
    }

    // The estimate is a combination of a link's slope and its tangents' coefficients.
    private Coefficient WithErrors(Coefficient estimate, int j, double[] gradient)
    {
        int first = model.BlockOf(j);
        double variance = 0;
        for (int a = 0; a < gradient.Length; a++)
        {
            for (int b = 0; b < gradient.Length; b++)
            {
                variance += gradient[a] * gradient[b] * covariance.OfSlopes(first + a, first + b);
            }
        }

        return estimate with
        {
            StandardError = Math.Sqrt(Math.Max(0, variance)),
            RobustError = robust.OfSlopes(first, gradient),
        };
    }
}
