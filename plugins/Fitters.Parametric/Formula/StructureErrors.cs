using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// The uncertainty of smooth structure parameters, by linearising the fit. With D the mean's derivatives less their
/// regression on each regime's terms, the covariance is A⁻¹ B A⁻¹, where A sums D'D over the regimes and B weights
/// that sum by their variances.
/// </summary>
internal sealed class StructureErrors
{
    // The step of the central differences, as a share of a parameter's range.
    private const double DifferenceStep = 1e-6;

    // A derivative of which the terms leave less than this share has no effect of its own.
    private const double LeastOwnShare = 1e-10;

    private readonly List<string> names = [];

    // Per parameter and regime, the derivative's regression on the terms.
    private readonly List<Regression[]> derivatives = [];
    private readonly double[] covariance;
    private readonly SwitchingFit fit;

    // Per parameter, the weight of each row in its estimate. The regimes follow each other, here and in the sandwich.
    private readonly double[][] weights;
    private readonly Sandwich sandwich;

    /// <param name="fit">The fit, whose terms hold the estimates.</param>
    /// <param name="values">The estimates.</param>
    /// <param name="smooth">The limits of each parameter that should have a standard error.</param>
    public StructureErrors(
        SwitchingFit fit, Dictionary<string, double> values, IEnumerable<(string Name, Interval Limits)> smooth)
    {
        this.fit = fit;
        foreach ((string name, Interval limits) in smooth)
        {
            double step = DifferenceStep * (limits.To - limits.From);
            double[][] slopes = [.. fit.Fits.Select(regime => Derivative(regime, name, values[name], step))];
            Regression[] partial = [.. fit.Fits.Zip(slopes, (regime, slope) => regime.Solver.Fit(slope))];
            double whole = slopes.Sum(slope => Vectors.SumOfSquares(slope));
            if (partial.Sum(regression => regression.ResidualSumOfSquares) > LeastOwnShare * whole)
            {
                names.Add(name);
                derivatives.Add(partial);
            }
        }

        // Solving each row and transposing, twice, applies the inverse on both sides.
        int size = names.Count;
        var bread = Cholesky.Of(CrossProducts(_ => 1), size);
        covariance = CrossProducts(regime => fit.UnbiasedVariance(regime, size));
        for (int side = 0; side < 2; side++)
        {
            for (int row = 0; row < size; row++)
            {
                bread.Solve(covariance.AsSpan(row * size, size));
            }

            covariance = [.. covariance.Select((_, at) => covariance[at % size * size + at / size])];
        }

        double[] inverse = bread.Inverse();
        weights = [.. names.Select(_ => new double[fit.Residuals.Length])];
        for (int at = 0; at < inverse.Length; at++)
        {
            double[] partial = [.. derivatives[at % size].SelectMany(regime => regime.Residuals)];
            Vectors.AddScaled(weights[at / size], inverse[at], partial);
        }

        double[] residuals = [.. fit.Fits.SelectMany(regime => regime.Solution.Residuals)];
        double[] leverages =
            [.. fit.Fits.SelectMany(regime => Enumerable.Range(0, regime.Rows.Count).Select(regime.Solver.Leverage))];
        sandwich = new Sandwich(residuals, row => leverages[row], fit.MayBeCorrelated);
    }

    /// <summary>The number of parameters that have an effect of their own.</summary>
    public int Count => names.Count;

    /// <summary>A parameter's standard error, or null if the fit does not determine it.</summary>
    public double? Of(string name) =>
        names.IndexOf(name) is int at and >= 0 && covariance[at * (names.Count + 1)] is double variance and > 0
            ? Math.Sqrt(variance)
            : null;

    public RobustError? RobustErrorOf(string name) =>
        Of(name) is null ? null : sandwich.ErrorOf(weights[names.IndexOf(name)]);

    /// <summary>A regime's coefficient, with errors that allow for how it moves with the parameters.</summary>
    public Coefficient Widen(Coefficient coefficient, int regime)
    {
        double[] contrast = fit.Fits[regime].ContrastOf(coefficient), own = new double[fit.Residuals.Length];
        double[] moves =
            [.. derivatives.Select(d => Vectors.Dot(contrast, [d[regime].Intercept, .. d[regime].Slopes]))];
        fit.Fits[regime].Solver.Weights(contrast).CopyTo(own, fit.Fits.Take(regime).Sum(before => before.Rows.Count));
        double added = 0;
        for (int parameter = 0; parameter < moves.Length; parameter++)
        {
            added += moves[parameter] * Vectors.Dot(moves, covariance.AsSpan(parameter * moves.Length));
            Vectors.AddScaled(own, -moves[parameter], weights[parameter]);
        }

        return coefficient with
        {
            StandardError = double.Hypot(coefficient.StandardError ?? 0, Math.Sqrt(Math.Max(0, added))),
            RobustError = sandwich.ErrorOf(own),
        };
    }

    private double[] CrossProducts(Func<int, double> weightOf) =>
    [
        .. from first in derivatives
           from second in derivatives
           select Enumerable.Range(0, first.Length)
               .Sum(regime => weightOf(regime) * Vectors.Dot(first[regime].Residuals, second[regime].Residuals)),
    ];

    private static double[] Derivative(RegimeFit regime, string name, double value, double step)
    {
        double[] derivative = new double[regime.Rows.Count], below = new double[regime.Rows.Count];
        MeanAt(value + step).Evaluate(regime.Rows, derivative);
        MeanAt(value - step).Evaluate(regime.Rows, below);
        Vectors.AddScaled(derivative, -1, below);
        Vectors.Standardize(derivative, 0, 1 / (2 * step), derivative);
        return derivative;

        LinearForm MeanAt(double moved) => regime.Mean with
        {
            Terms = [.. regime.Form.Terms.Select(term => term.With(new Dictionary<string, double> { [name] = moved }))],
        };
    }
}
