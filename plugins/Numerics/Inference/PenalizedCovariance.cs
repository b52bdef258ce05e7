namespace ModelHost.Numerics;

/// <summary>The uncertainty of a <see cref="PenalizedFit"/>, given its settings.</summary>
public sealed class PenalizedCovariance
{
    private readonly PenalizedFit fit;
    private readonly double variance;
    private readonly double[]? filling;

    internal PenalizedCovariance(PenalizedFit fit, double variance, double[]? filling)
    {
        this.fit = fit;
        this.variance = variance;
        this.filling = filling;
    }

    /// <summary>
    /// The standard error of the constant, were plain lines written as slope times x and not centred.
    /// </summary>
    public double UncentredInterceptError => Error(fit.InterceptContrast(centredLines: false));

    /// <summary>The standard error of <see cref="PenalizedFit.Intercept"/>.</summary>
    public double InterceptError => Error(fit.InterceptContrast(centredLines: true));

    /// <summary>The standard error of a block's <see cref="PenalizedFit.Slope"/>.</summary>
    public double SlopeError(int block) => Error(fit.SlopeContrast(block));

    /// <summary>The covariance of two blocks' <see cref="PenalizedFit.Slope"/>.</summary>
    public double OfSlopes(int first, int second) => Between(fit.SlopeContrast(first), fit.SlopeContrast(second));

    /// <summary>The robust errors of the same intercept and slopes.</summary>
    internal PenalizedSandwich Robust(ReadOnlySpan<double> residuals, bool mayBeCorrelated) =>
        new(fit, residuals, mayBeCorrelated);

    /// <summary>The same with another error variance.</summary>
    internal PenalizedCovariance WithVariance(double errorVariance) => new(fit, errorVariance, filling);

    /// <summary>A sandwich covariance, with the Bayesian one's allowance for the bias of smoothing.</summary>
    internal PenalizedCovariance WithSmoothingBias(double errorVariance)
    {
        double[] wider = [.. filling!];
        for (int i = 0; i < fit.Active.Length; i++)
        {
            wider[i * fit.Active.Length + i] += errorVariance * fit.Penalties[i];
        }

        return new PenalizedCovariance(fit, variance, wider);
    }

    /// <summary>Wald's statistic for a block's nonlinear coefficients, and how many there are.</summary>
    public (double Statistic, int DegreesOfFreedom) WaldOfCurvature(int block)
    {
        (int start, int end) = fit.RangeOf(block);
        start = Math.Min(end, start + fit.Regression.Layout[block].CountFor(Shape.Line));
        int size = end - start;
        double[] covariance = new double[size * size];
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double[] first = new double[fit.Active.Length], second = new double[fit.Active.Length];
                first[start + a] = second[start + b] = 1;
                covariance[a * size + b] = Between(first, second);
            }
        }

        Cholesky factor = Cholesky.Of(covariance, size);
        double[] whitened = fit.Coefficients[start..end];
        factor.Forward(whitened);
        return (Vectors.SumOfSquares(whitened), factor.Rank);
    }

    /// <summary>The standard error of a combination of the coefficients, which is overwritten.</summary>
    internal double Error(double[] contrast)
    {
        // With A = L L', the variance c' A⁻¹ c is the squared length of L⁻¹ c.
        fit.Factor.Forward(contrast);
        if (filling is null)
        {
            return Math.Sqrt(variance * Vectors.SumOfSquares(contrast));
        }

        fit.Factor.Backward(contrast);
        return Math.Sqrt(Math.Max(0, variance * Filled(contrast, contrast, filling)));
    }

    private static double Filled(double[] first, double[] second, double[] filling)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * Vectors.Dot(second, filling.AsSpan(i * first.Length));
        }

        return sum;
    }

    // The covariance of two combinations of the coefficients. Both arrays are overwritten.
    private double Between(double[] first, double[] second)
    {
        fit.Factor.Solve(first);
        if (filling is null)
        {
            return variance * Vectors.Dot(first, second);
        }

        fit.Factor.Solve(second);
        return variance * Filled(first, second, filling);
    }
}
