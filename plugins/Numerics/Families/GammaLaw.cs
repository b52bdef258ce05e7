using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ModelHost.Numerics;

/// <summary>The gamma distribution, by its mean and its shape.</summary>
internal readonly record struct GammaLaw(double Mean, double Shape)
{
    // From here on the cube root of a value is normal to six decimals (Wilson and Hilferty 1931), and the incomplete
    // gamma function is slow.
    private const double LargeShape = 1e4;

    // From here on three terms of Stirling's series are good to rounding.
    private const double StirlingFrom = 50;

    // Halley's method cubes the error, so a step this small leaves none.
    private const double Settled = 1e-4;
    private const int MaxSteps = 50;

    // Math.NET takes a tiny argument for 0, though a small shape puts much of its probability below one.
    private const double Tiny = 1e-12;

    /// <summary>What Stirling's formula leaves of log Γ(x).</summary>
    public static double StirlingError(double x) => x < StirlingFrom
        ? SpecialFunctions.GammaLn(x) - (x - 0.5) * Math.Log(x) + x - Constants.LogSqrt2Pi
        : (1.0 / 12 - (1.0 / 360 - 1 / (1260 * x * x)) / (x * x)) / x;

    /// <summary>It is written so that nothing large cancels, however large the shape.</summary>
    public double LogDensity(double value)
    {
        double ratio = value / Mean;
        return Shape * (Math.Log(ratio) - (ratio - 1)) + Math.Log(Math.Sqrt(Shape) / value)
            - Constants.LogSqrt2Pi - StirlingError(Shape);
    }

    public double Cumulative(double value) => Shape < LargeShape
        ? LowerTail(Shape * value / Mean)
        : Normal.CDF(1 - 1 / (9 * Shape), 1 / (3 * Math.Sqrt(Shape)), Math.Cbrt(value / Mean));

    /// <summary>It is never 0, however small the shape.</summary>
    public double Quantile(double probability)
    {
        double x = Shape * (this with { Mean = 1 }).RoughQuantile(probability);
        double logGamma = SpecialFunctions.GammaLn(Shape);
        for (int step = 0; step < MaxSteps && Shape < LargeShape && double.IsNormal(x); step++)
        {
            // The steps are in log x. The upper tail is compared as such, to keep its digits.
            double excess = probability < 0.5 || x < Tiny
                ? LowerTail(x) - probability
                : 1 - probability - SpecialFunctions.GammaUpperRegularized(Shape, x);
            double newton = excess / Math.Exp(Shape * Math.Log(x) - x - logGamma);
            double halley = Math.Clamp(newton / Math.Max(0.5, 1 - newton * (Shape - x) / 2), -1, 1);
            x *= Math.Exp(-halley);
            if (Math.Abs(halley) * Math.Sqrt(1 + Shape) < Settled)
            {
                break;
            }
        }

        return Math.Max(x / Shape * Mean, double.Epsilon);
    }

    /// <summary>Wilson and Hilferty's approximation, or near 0 the first term of the series.</summary>
    public double RoughQuantile(double probability)
    {
        double root = Normal.InvCDF(1 - 1 / (9 * Shape), 1 / (3 * Math.Sqrt(Shape)), probability);
        double nearZero = Math.Exp((Math.Log(probability) + SpecialFunctions.GammaLn(Shape + 1)) / Shape) / Shape;
        return Mean * Math.Max(root * root * root, nearZero);
    }

    private double LowerTail(double x) => x < Tiny
        ? Math.Exp(Shape * Math.Log(x) - SpecialFunctions.GammaLn(Shape + 1))
        : SpecialFunctions.GammaLowerRegularized(Shape, x);
}
