using System.Runtime.CompilerServices;

namespace ModelHost.Numerics;

/// <summary>
/// The factor L L' of a cross-product matrix, which passes over any column that earlier ones explain. Math.NET's
/// throws there and allocates at each call; searches refactor thousands of small matrices and must do neither.
/// </summary>
/// <param name="size">The number of columns.</param>
public sealed class Cholesky(int size)
{
    // A column is dependent when less than this share of its sum of squares is left unexplained.
    private const double Tolerance = 1e-11;

    private readonly double[] lower = new double[size * size];

    /// <summary>The number of columns.</summary>
    public int Size => size;

    /// <summary>The number of independent columns.</summary>
    public int Rank { get; private set; }

    /// <summary>Factors a symmetric matrix given row by row.</summary>
    public static Cholesky Of(ReadOnlySpan<double> matrix, int size)
    {
        var factor = new Cholesky(size);
        factor.Factor(matrix, size);
        return factor;
    }

    /// <summary>Whether earlier columns explain this one, so that it is passed over.</summary>
    public bool IsDependent(int column) => lower[column * size + column] == 0;

    /// <summary>Factors the leading block of a matrix, of which only the lower triangle is read.</summary>
    /// <param name="matrix">The matrix, row by row.</param>
    /// <param name="stride">The length of its rows.</param>
    public void Factor(ReadOnlySpan<double> matrix, int stride)
    {
        Rank = 0;
        for (int i = 0; i < size; i++)
        {
            Span<double> row = lower.AsSpan(i * size, i);
            matrix.Slice(i * stride, i).CopyTo(row);
            Forward(row);
            double diagonal = matrix[i * stride + i];
            double left = diagonal - Dot(row, row);
            bool independent = left > Tolerance * diagonal;
            lower[i * size + i] = independent ? Math.Sqrt(left) : 0;
            Rank += independent ? 1 : 0;
        }
    }

    /// <summary>
    /// Solves L z = b in place, for the leading <c>b.Length</c> columns. Given X'y, the square of z[j] is the sum of
    /// squares that column j explains beyond those before it.
    /// </summary>
    public void Forward(Span<double> b)
    {
        for (int i = 0; i < b.Length; i++)
        {
            double pivot = lower[i * size + i];
            b[i] = pivot == 0 ? 0 : (b[i] - Dot(lower.AsSpan(i * size, i), b)) / pivot;
        }
    }

    /// <summary>Solves L' x = z in place, for the leading <c>z.Length</c> columns.</summary>
    public void Backward(Span<double> z)
    {
        for (int i = z.Length - 1; i >= 0; i--)
        {
            double pivot = lower[i * size + i];
            z[i] = pivot == 0 ? 0 : z[i] / pivot;
            Vectors.AddScaled(z[..i], -z[i], lower.AsSpan(i * size, i));
        }
    }

    /// <summary>Solves the normal equations in place. A dependent column gets 0.</summary>
    public void Solve(Span<double> b)
    {
        Forward(b);
        Backward(b);
    }

    /// <summary>The inverse, row by row, with zeros for dependent columns.</summary>
    public double[] Inverse()
    {
        double[] inverse = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            inverse[i * size + i] = 1;
            Solve(inverse.AsSpan(i * size, size));
        }

        return inverse;
    }

    /// <summary>The entry of L at a row and a column no later than it.</summary>
    public double this[int row, int column] => lower[row * size + column];

    /// <summary>One entry of the diagonal of the inverse. It solves L z = e, whose first entries are 0.</summary>
    internal double InverseDiagonal(int column, Span<double> scratch)
    {
        Span<double> z = scratch[column..size];
        for (int i = 0, row = column; i < z.Length; i++, row++)
        {
            double pivot = lower[row * size + row];
            z[i] = pivot == 0 ? 0 : ((i == 0 ? 1 : 0) - Dot(lower.AsSpan(row * size + column, i), z)) / pivot;
        }

        return Dot(z, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        // Below two whole vectors, the call costs more than it saves.
        if (x.Length >= 16)
        {
            return Vectors.Dot(x, y);
        }

        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}
