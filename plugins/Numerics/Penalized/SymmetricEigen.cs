using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelHost.Numerics;

/// <summary>
/// The eigenvalues of a small symmetric matrix: reflections make it tridiagonal, and QR steps with Wilkinson's shift
/// make that diagonal. Every choice of lambda needs one, and at these sizes (13 to 30) Math.NET's is much slower.
/// </summary>
internal static class SymmetricEigen
{
    // The steps always converge, and a value usually needs two.
    private const int MaxStepsPerValue = 30;
    private const double Negligible = 1e-16;

    /// <summary>Decomposes a matrix given row by row, which is overwritten. The order is arbitrary.</summary>
    /// <returns>The eigenvalues, and a unit eigenvector for each, one after another.</returns>
    public static (double[] Values, double[] Vectors) Decompose(double[] matrix, int size)
    {
        double[] values = new double[size], beside = new double[size], vectors = new double[size * size];
        double[] scratch = new double[size];
        for (int k = 0; k < size; k++)
        {
            vectors[k * size + k] = 1;
        }

        // The rounding that stands for a null space shrinks at each step, and its squares would underflow.
        double floor = Negligible * Negligible * Math.Sqrt(Vectors.SumOfSquares(matrix));
        for (int k = 0; k < size; k++)
        {
            Span<double> right = matrix.AsSpan(k * size + k + 1, size - k - 1);
            values[k] = matrix[k * size + k];
            beside[k] = Vectors.SumOfSquares(right) > floor * floor ? Reflect(right, matrix, vectors, scratch) : 0;
        }

        bool IsCoupled(int k) =>
            Math.Abs(beside[k]) > floor + Negligible * (Math.Abs(values[k]) + Math.Abs(values[k + 1]));

        for (int last = size - 1; last > 0; last--)
        {
            for (int step = 0; step < MaxStepsPerValue && IsCoupled(last - 1); step++)
            {
                int first = last - 1;
                while (first > 0 && IsCoupled(first - 1))
                {
                    first--;
                }

                Step(values, beside, vectors, first, last);
            }
        }

        return (values, vectors);
    }

    // Reflects the last coordinates so that the end of a row becomes a single entry, which it returns.
    private static double Reflect(Span<double> normal, double[] matrix, double[] vectors, double[] scratch)
    {
        int size = scratch.Length, from = size - normal.Length;

        // The row's end is turned into u, of length √2, and the reflection is I - u u'.
        double entry = -Math.CopySign(Math.Sqrt(Vectors.SumOfSquares(normal)), normal[0]);
        normal[0] -= entry;
        Vectors.Standardize(normal, 0, 1 / Math.Sqrt(-entry * normal[0]), normal);

        // It turns A into A - u w' - w u', where w = A u - (u'A u / 2) u.
        Span<double> w = scratch.AsSpan(from);
        for (int i = 0; i < w.Length; i++)
        {
            w[i] = Vectors.Dot(normal, matrix.AsSpan((from + i) * size + from));
        }

        Vectors.AddScaled(w, -Vectors.Dot(normal, w) / 2, normal);
        for (int i = 0; i < w.Length; i++)
        {
            Span<double> row = matrix.AsSpan((from + i) * size + from, w.Length);
            Vectors.AddScaled(row, -normal[i], w);
            Vectors.AddScaled(row, -w[i], normal);
        }

        Array.Clear(scratch);
        for (int i = 0; i < normal.Length; i++)
        {
            Vectors.AddScaled(scratch, normal[i], vectors.AsSpan((from + i) * size));
        }

        for (int i = 0; i < normal.Length; i++)
        {
            Vectors.AddScaled(vectors.AsSpan((from + i) * size, size), -normal[i], scratch);
        }

        return entry;
    }

    // One implicit QR step on a block. The first rotation makes a bulge beside the band; the others chase it out.
    private static void Step(double[] values, double[] beside, double[] vectors, int first, int last)
    {
        int size = values.Length;
        double half = (values[last - 1] - values[last]) / 2, corner = beside[last - 1] * beside[last - 1];
        double shift = values[last] - corner / (half + Math.CopySign(Math.Sqrt(half * half + corner), half));
        double kept = values[first] - shift, bulge = beside[first];
        for (int k = first; k < last && bulge != 0; k++)
        {
            double length = Math.Sqrt(kept * kept + bulge * bulge), cosine = kept / length, sine = bulge / length;
            if (k > first)
            {
                beside[k - 1] = length;
            }

            double mixed = sine * (values[k + 1] - values[k]) + 2 * cosine * beside[k];
            values[k] += sine * mixed;
            values[k + 1] -= sine * mixed;
            kept = beside[k] = cosine * mixed - beside[k];
            bulge = sine * beside[k + 1];
            beside[k + 1] *= cosine;
            Rotate(vectors.AsSpan(k * size, size), vectors.AsSpan((k + 1) * size, size), cosine, sine);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate(Span<double> x, Span<double> y, double cosine, double sine)
    {
        Span<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int i = 0; i < xs.Length; i++)
        {
            (xs[i], ys[i]) = (xs[i] * cosine + ys[i] * sine, ys[i] * cosine - xs[i] * sine);
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            (x[i], y[i]) = (x[i] * cosine + y[i] * sine, y[i] * cosine - x[i] * sine);
        }
    }
}
