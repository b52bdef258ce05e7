using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ModelHost.Numerics;

namespace ModelHost.Smoothers.PSpline;

/// <summary>The spline on one ascending x. A smooth is two passes over the data: B'W y, and then B b.</summary>
internal sealed class PreparedSpline : ILinearSmoother
{
    private readonly SplineBasis basis;
    private readonly ReadOnlyMemory<double> weights;
    private readonly double[] bands;

    // The points of piece p are those from starts[p] up to starts[p + 1].
    private readonly int[] starts;
    private readonly SplineShrinkage shrinkage;

    public PreparedSpline(ReadOnlySpan<double> x, ReadOnlyMemory<double> weights, PSplineOptions options)
    {
        this.weights = weights;
        basis = new SplineBasis(x, options);
        bands = GC.AllocateUninitializedArray<double>(x.Length * basis.Width);
        int[] pieces = GC.AllocateUninitializedArray<int>(x.Length);
        basis.Evaluate(x, pieces, bands);

        starts = new int[basis.Size - basis.Width + 2];
        for (int piece = 0, i = 0; piece < starts.Length; piece++)
        {
            while (i < pieces.Length && pieces[i] < piece)
            {
                i++;
            }

            starts[piece] = i;
        }

        shrinkage = new SplineShrinkage(CrossProduct(pieces), basis);
    }

    public double DegreesOfFreedom(double smoothness) => shrinkage.DegreesOfFreedom(smoothness);

    public void Smooth(ReadOnlySpan<double> y, double smoothness, Span<double> fitted)
    {
        int width = basis.Width;
        Span<double> coefficients = stackalloc double[basis.Size];
        Solve(y, smoothness, coefficients);
        for (int piece = 0; piece + 1 < starts.Length; piece++)
        {
            ReadOnlySpan<double> b = coefficients.Slice(piece, width);
            for (int i = starts[piece]; i < starts[piece + 1]; i++)
            {
                ReadOnlySpan<double> band = bands.AsSpan(i * width, width);
                fitted[i] = width == 4 ? b[0] * band[0] + b[1] * band[1] + (b[2] * band[2] + b[3] * band[3])
                    : Vectors.Dot(b, band);
            }
        }
    }

    public Curve Fit(ReadOnlySpan<double> y, double smoothness)
    {
        double[] coefficients = new double[basis.Size];
        Solve(y, smoothness, coefficients);
        return basis.ToCurve(coefficients);
    }

    // B-splines add up to 1, so a level taken from y, to keep its digits, goes back onto every coefficient.
    private void Solve(ReadOnlySpan<double> y, double smoothness, Span<double> coefficients)
    {
        int width = basis.Width;
        double level = y[y.Length / 2];
        ReadOnlySpan<double> w = weights.Span;
        ReadOnlySpan<Vector256<double>> cubics = MemoryMarshal.Cast<double, Vector256<double>>(bands);
        Span<double> moments = stackalloc double[basis.Size];
        for (int piece = 0; piece + 1 < starts.Length; piece++)
        {
            Span<double> sums = moments.Slice(piece, width);
            if (width == 4)
            {
                var sum = Vector256.Create<double>(sums);
                for (int i = starts[piece]; i < starts[piece + 1]; i++)
                {
                    sum += cubics[i] * (w[i] * (y[i] - level));
                }

                sum.CopyTo(sums);
                continue;
            }

            for (int i = starts[piece]; i < starts[piece + 1]; i++)
            {
                Vectors.AddScaled(sums, w[i] * (y[i] - level), bands.AsSpan(i * width, width));
            }
        }

        shrinkage.Solve(moments, smoothness, coefficients);
        foreach (ref double coefficient in coefficients)
        {
            coefficient += level;
        }
    }

    // B'W B, row by row.
    private double[] CrossProduct(int[] pieces)
    {
        int size = basis.Size, width = basis.Width;
        ReadOnlySpan<double> w = weights.Span;
        double[] product = new double[size * size];
        for (int i = 0; i < pieces.Length; i++)
        {
            ReadOnlySpan<double> band = bands.AsSpan(i * width, width);
            for (int j = 0; j < band.Length; j++)
            {
                Span<double> row = product.AsSpan((pieces[i] + j) * size + pieces[i], width);
                double weighted = w[i] * band[j];
                for (int k = 0; k < band.Length; k++)
                {
                    row[k] += weighted * band[k];
                }
            }
        }

        return product;
    }
}
