using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Smoothers.PSpline;

/// <summary>
/// Fits a penalised spline at any smoothness with no pass over the data, by shrinking each direction of its
/// <see cref="Spectrum"/> by 1 / (1 + lambda roughness).
/// </summary>
internal sealed class SplineShrinkage
{
    // Added to the diagonal of B'W B, as a share of its mean, so that functions with no data under them have a norm.
    private const double Floor = 1e-13;

    private readonly int size;
    private readonly double[] crossProduct;
    private readonly double? fixedLambda;
    private readonly double[][] lines;
    private readonly Spectrum spectrum;

    // Descending, and 0 for the polynomials that the penalty leaves alone.
    private readonly double[] roughness;

    // The part of each direction's norm that comes from the data and not from the floor: 1 or 0, nearly.
    private readonly double[] support;

    public SplineShrinkage(double[] crossProduct, SplineBasis basis)
    {
        size = basis.Size;
        this.crossProduct = crossProduct;
        fixedLambda = basis.Lambda;
        lines = OrthonormalLines(basis.Line());

        // When x is skewed the pieces differ greatly in length, and so do the roughnesses.
        spectrum = Spectrum.OfContrasts(FactorWithFloor(), basis.Contrasts, basis.Rank);
        roughness = spectrum.Penalties;
        support = new double[size];
        for (int k = 0; k < size; k++)
        {
            support[k] = Math.Clamp(Inner(spectrum.Direction(k), spectrum.Direction(k)), 0, 1);
        }
    }

    public double DegreesOfFreedom(double smoothness)
    {
        (double lambda, double share) = Tune(smoothness);
        return 2 + share * (Trace(lambda) - 2);
    }

    /// <summary>Turns B'W y, which it overwrites, into coefficients: the best line, and a smooth of the rest.</summary>
    public void Solve(Span<double> moments, double smoothness, Span<double> coefficients)
    {
        (double lambda, double share) = Tune(smoothness);
        coefficients.Clear();
        foreach (double[] line in lines)
        {
            Vectors.AddScaled(coefficients, Vectors.Dot(line, moments), line);
        }

        for (int row = 0; row < size; row++)
        {
            moments[row] -= Vectors.Dot(crossProduct.AsSpan(row * size, size), coefficients);
        }

        for (int k = 0; k < size; k++)
        {
            double amount = share * Shrinkage(k, lambda) * Vectors.Dot(spectrum.Direction(k), moments);
            Vectors.AddScaled(coefficients, amount, spectrum.Direction(k));
        }
    }

    // Smoothness moves the degrees of freedom geometrically from the whole basis to a straight line. The ridge stops
    // at a polynomial, so below that the fit keeps only a share of its departure from the line.
    private (double Lambda, double Share) Tune(double smoothness)
    {
        if (fixedLambda is double lambda)
        {
            return (lambda, 1);
        }

        double most = Trace(0), least = Trace(double.PositiveInfinity);
        double target = 2 * Math.Pow(most / 2, 1 - smoothness);
        if (target > least)
        {
            return (LambdaFor(target), 1);
        }

        return (double.PositiveInfinity, least > 2.5 ? (target - 2) / (least - 2) : 0);
    }

    // The trace is convex and falling in lambda, so Newton's steps from 0 rise to the root and never pass it.
    private double LambdaFor(double target)
    {
        // Far from the root a step may only double lambda, and the roughnesses span many powers of two.
        const int MaxSteps = 500;
        const double Tolerance = 1e-11;
        double lambda = 0;
        for (int step = 0; step < MaxSteps; step++)
        {
            double excess = -target, fall = 0;
            for (int k = 0; k < size; k++)
            {
                double shrinkage = Shrinkage(k, lambda);
                excess += support[k] * shrinkage;
                fall += support[k] * roughness[k] * shrinkage * shrinkage;
            }

            if (excess < Tolerance || fall == 0)
            {
                break;
            }

            lambda += excess / fall;
        }

        return lambda;
    }

    private double Trace(double lambda)
    {
        double trace = 0;
        for (int k = 0; k < size; k++)
        {
            trace += support[k] * Shrinkage(k, lambda);
        }

        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Shrinkage(int k, double lambda) => roughness[k] == 0 ? 1 : 1 / (1 + lambda * roughness[k]);

    private double[][] OrthonormalLines(double[] slope)
    {
        double[] constant = new double[size];
        Array.Fill(constant, 1);
        Vectors.Standardize(constant, 0, 1 / Math.Sqrt(Inner(constant, constant)), constant);
        Vectors.AddScaled(slope, -Inner(slope, constant), constant);
        Vectors.Standardize(slope, 0, 1 / Math.Sqrt(Inner(slope, slope)), slope);
        return [constant, slope];
    }

    private Cholesky FactorWithFloor()
    {
        double[] floored = [.. crossProduct];
        double floor = Floor * Vectors.Sum(crossProduct) / size;
        var factor = new Cholesky(size);
        for (; factor.Rank < size && double.IsFinite(floor) && floor > 0; floor *= 10)
        {
            for (int k = 0; k < size; k++)
            {
                floored[k * size + k] += floor;
            }

            factor.Factor(floored, size);
        }

        return factor;
    }

    // a'B'W B b, the weighted sum over the data of the product of two splines.
    private double Inner(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int row = 0; row < size; row++)
        {
            sum += a[row] * Vectors.Dot(crossProduct.AsSpan(row * size, size), b);
        }

        return sum;
    }
}
