using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ModelHost.Numerics;

/// <summary>A few rows of neighbouring columns of a design, of which a fixed number in each row are not zero.</summary>
/// <param name="offset">The position of the first column in the design.</param>
/// <param name="width">The number of values in a row.</param>
/// <param name="capacity">The most rows held at once.</param>
internal sealed class Band(int offset, int width, int capacity)
{
    /// <summary>A width that is a multiple of this is the fastest.</summary>
    public const int Lanes = 4;

    public int Offset => offset;

    public int Width => width;

    /// <summary>Per row, the column of its first value, counted from <see cref="Offset"/>.</summary>
    public int[] First { get; } = new int[capacity];

    /// <summary>The values, row by row.</summary>
    public double[] Values { get; } = new double[capacity * width];

    /// <summary>Sets one place of each row to x - centre.</summary>
    public void SetColumn(int place, ReadOnlySpan<double> x, double centre)
    {
        for (int row = 0; row < x.Length; row++)
        {
            Values[row * width + place] = x[row] - centre;
        }
    }

    /// <summary>Multiplies some places of each row by the row's factor.</summary>
    public void Multiply(int place, int places, ReadOnlySpan<double> factors)
    {
        for (int row = 0; row < factors.Length; row++)
        {
            foreach (ref double value in Values.AsSpan(row * width + place, places))
            {
                value *= factors[row];
            }
        }
    }

    /// <summary>Adds each row's product with a vector that has a value for every column of the design.</summary>
    public void AddTimes(ReadOnlySpan<double> vector, Span<double> sums)
    {
        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] += Vectors.Dot(Values.AsSpan(row * width, width), vector[(offset + First[row])..]);
        }
    }

    /// <summary>Adds this band's transpose times another to their place in a matrix of cross-products.</summary>
    public void AddProducts(Band other, int rows, Span<double> sums, int stride)
    {
        int across = other.Width, down = width, corner = offset * stride + other.Offset;
        int[] firstRows = First, firstColumns = other.First;
        double[] lefts = Values, rights = other.Values;
        for (int row = 0; row < rows; row++)
        {
            // The slices check the bounds of everything that the references below reach.
            int start = corner + firstRows[row] * stride + firstColumns[row];
            ref double sum = ref MemoryMarshal.GetReference(sums.Slice(start, (down - 1) * stride + across));
            ref double right = ref MemoryMarshal.GetReference(rights.AsSpan(row * across, across));
            ReadOnlySpan<double> left = lefts.AsSpan(row * down, down);

            int j = 0;
            for (; j + Lanes <= across; j += Lanes)
            {
                Vector256<double> values = Vector256.LoadUnsafe(ref right, (nuint)j);
                for (int i = 0, at = j; i < left.Length; i++, at += stride)
                {
                    (Vector256.LoadUnsafe(ref sum, (nuint)at) + values * left[i]).StoreUnsafe(ref sum, (nuint)at);
                }
            }

            for (; j < across; j++)
            {
                for (int i = 0; i < left.Length; i++)
                {
                    Unsafe.Add(ref sum, i * stride + j) += left[i] * Unsafe.Add(ref right, j);
                }
            }
        }
    }
}
