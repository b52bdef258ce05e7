using ModelHost.Numerics;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>The parameters of y = x'b(s) + scale(s) e, where the regime s follows a chain.</summary>
/// <param name="Coefficients">Per regime, b.</param>
/// <param name="Scales">Per regime, the standard deviation of the noise.</param>
/// <param name="Chain">The law of s.</param>
internal sealed record SwitchingParameters(double[][] Coefficients, double[] Scales, MarkovChain Chain)
{
    public int Regimes => Scales.Length;

    public SwitchingParameters Reordered(int[] order) => new(
        [.. order.Select(regime => Coefficients[regime])],
        [.. order.Select(regime => Scales[regime])],
        new MarkovChain([.. order.Select(from => order.Select(to => Chain.Transitions[from][to]).ToArray())]));
}

/// <summary>What the data say of the hidden regimes, given parameters.</summary>
/// <param name="LogLikelihood">That of the parameters.</param>
/// <param name="Weights">Per regime, its smoothed probability at each step; 0 at a hole.</param>
/// <param name="Moves">The expected number of moves from each regime to each.</param>
internal sealed record RegimePosterior(double LogLikelihood, double[][] Weights, double[][] Moves);

/// <summary>A regression with a row for each step of the chain. At a hole in the data every column is 0.</summary>
/// <param name="Response">The target.</param>
/// <param name="Columns">The regressors, any constant among them.</param>
/// <param name="Observed">1 at a row of the data.</param>
/// <param name="LinearResiduals">The residuals of the fit with one regime.</param>
internal sealed record SwitchingRegression(
    double[] Response, double[][] Columns, double[] Observed, double[] LinearResiduals)
{
    // The likelihood grows without bound as a regime closes on a few rows that it fits exactly. A regime whose variance
    // is under this share of the linear model's has done so.
    private const double LeastVariance = 1e-8;

    public int Steps => Response.Length;

    /// <summary>The fewest rows that a regime with so many coefficients must be expected to hold.</summary>
    public static int LeastRows(int coefficients) => 2 * coefficients + 3;

    /// <summary>Evenly spaced stretches of the steps, joined.</summary>
    public SwitchingRegression Stretches(int count, int length)
    {
        double[] Join(double[] column) => [.. Enumerable.Range(0, count).SelectMany(stretch =>
            new ArraySegment<double>(column, (int)((long)stretch * (Steps - length) / (count - 1)), length))];
        return new(Join(Response), Array.ConvertAll(Columns, Join), Join(Observed), Join(LinearResiduals));
    }

    public double[] Residuals(double[] coefficients)
    {
        double[] residuals = [.. Response];
        for (int j = 0; j < Columns.Length; j++)
        {
            Vectors.AddScaled(residuals, -coefficients[j], Columns[j]);
        }

        return residuals;
    }

    public HamiltonFilter Filter(SwitchingParameters parameters) =>
        new(parameters.Chain, parameters.Scales, Array.ConvertAll(parameters.Coefficients, Residuals), Observed);

    /// <summary>The E step.</summary>
    public RegimePosterior Expect(SwitchingParameters parameters) => Filter(parameters).Smooth();

    /// <summary>The M step: weighted least squares in each regime. It is null if a regime has emptied.</summary>
    public SwitchingParameters? Maximize(RegimePosterior posterior, bool switchingVariance)
    {
        double[] rows = Array.ConvertAll(posterior.Weights, weights => Vectors.Sum(weights));
        if (!(rows.Min() >= LeastRows(Columns.Length)))
        {
            return null;
        }

        double[] weighted = new double[Steps], squares = new double[rows.Length];
        double[][] coefficients = Array.ConvertAll(posterior.Weights, weights => Solve(weights, weighted));
        for (int regime = 0; regime < rows.Length; regime++)
        {
            double[] residuals = Residuals(coefficients[regime]);
            Vectors.Multiply(posterior.Weights[regime], residuals, weighted);
            squares[regime] = Vectors.Dot(weighted, residuals);
        }

        double pooled = squares.Sum() / rows.Sum();
        double[] variances = [.. rows.Select((own, regime) => switchingVariance ? squares[regime] / own : pooled)];
        return variances.Min() > LeastVariance * Vectors.SumOfSquares(LinearResiduals) / rows.Sum()
            ? new(coefficients, Array.ConvertAll(variances, Math.Sqrt), MarkovChain.Of(posterior.Moves))
            : null;
    }

    private double[] Solve(double[] weights, double[] weighted)
    {
        int size = Columns.Length;
        double[] products = new double[size * size], solution = new double[size];
        for (int i = 0; i < size; i++)
        {
            Vectors.Multiply(weights, Columns[i], weighted);
            solution[i] = Vectors.Dot(weighted, Response);
            for (int j = 0; j <= i; j++)
            {
                products[i * size + j] = Vectors.Dot(weighted, Columns[j]);
            }
        }

        Cholesky.Of(products, size).Solve(solution);
        return solution;
    }
}
