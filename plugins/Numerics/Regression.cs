namespace ModelHost.Numerics;

/// <summary>A linear fit of one response.</summary>
public sealed class Regression
{
    internal Regression(double intercept, double[] slopes, double[] residuals, double variance) =>
        (Intercept, Slopes, Residuals, Variance) = (intercept, slopes, residuals, variance);

    /// <summary>The constant, or 0 where none was fitted.</summary>
    public double Intercept { get; }

    /// <summary>One per column, and 0 for a dependent one.</summary>
    public double[] Slopes { get; }

    /// <summary>The response less the fitted value at each row.</summary>
    public double[] Residuals { get; }

    /// <summary>
    /// The variance for <see cref="LeastSquares.StandardErrors"/>: RSS / (n - rank), or its robust like.
    /// </summary>
    public double Variance { get; }

    /// <summary>The sum of squares of the residuals.</summary>
    public double ResidualSumOfSquares => Vectors.SumOfSquares(Residuals);

    /// <summary>What moves the estimates as residuals move least squares. Only a robust loss has its own.</summary>
    internal double[] PseudoResiduals { get => field ?? Residuals; init; }
}
