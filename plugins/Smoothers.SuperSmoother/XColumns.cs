using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ModelHost.Numerics;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>Cumulative sums of w v and of w x v. The sum over points i to j - 1 is entry j less entry i.</summary>
internal readonly ref struct RunningSums(Span<double> plain, Span<double> timesX)
{
    public Span<double> Plain { get; } = plain;

    public Span<double> TimesX { get; } = timesX;
}

/// <summary>The padded columns of x, its weights and their running sums. Weights that are all 1 have none.</summary>
/// <param name="buffer">Holds the columns, and is at least <see cref="Length"/> long.</param>
/// <param name="count">The number of points.</param>
/// <param name="isWeighted">Whether any weight differs from 1.</param>
/// <param name="isBorrowed">Whether the buffer goes back to the shared pool.</param>
internal readonly ref struct XColumns(double[] buffer, int count, bool isWeighted, bool isBorrowed)
{
    public bool IsWeighted => isWeighted;

    /// <summary>The distance from the median, in interquartile ranges.</summary>
    public Span<double> X => Column(0);

    /// <summary>The running sums of w x and w x².</summary>
    public RunningSums OfX => new(Column(1), Column(2));

    public Span<double> Weights => Column(3);

    /// <summary>The running sums of w.</summary>
    public Span<double> OfWeights => Column(4);

    public static int Length(int count, bool isWeighted) => (isWeighted ? 5 : 3) * Columns.Padded(count);

    public void Fill(ReadOnlySpan<double> x, double median, double spread, ReadOnlySpan<double> weights)
    {
        for (int column = 0; column < (isWeighted ? 5 : 3); column++)
        {
            Column(column)[count..].Clear();
        }

        Vectors.Standardize(x, median, 1 / spread, X);
        if (isWeighted)
        {
            weights.CopyTo(Weights);
            OfX.Plain.Fill(1);
            Accumulate(OfX.Plain, new RunningSums(OfWeights, OfX.TimesX));
        }

        Accumulate(X, OfX);
    }

    /// <summary>
    /// Sums outwards from the median, so that an outlying x costs no digits in the windows that do not hold it.
    /// </summary>
    public void Accumulate(ReadOnlySpan<double> values, RunningSums sums)
    {
        // With an odd count the upward half takes in one point of padding, which no window reaches.
        int middle = (count + 1) / 2;
        bool weighs = isWeighted;
        ref double v = ref MemoryMarshal.GetReference(values[..(2 * middle)]);
        ref double w = ref MemoryMarshal.GetReference(weighs ? Weights : X);
        ref double x = ref MemoryMarshal.GetReference(X);
        ref double plain = ref MemoryMarshal.GetReference(sums.Plain[..(2 * middle + 1)]);
        ref double timesX = ref MemoryMarshal.GetReference(sums.TimesX[..(2 * middle + 1)]);
        double up = 0, upX = 0, down = 0, downX = 0;
        sums.Plain[middle] = 0;
        sums.TimesX[middle] = 0;
        for (nint above = middle, below = middle - 1; below >= 0; above++, below--)
        {
            double upper = Unsafe.Add(ref v, above), lower = Unsafe.Add(ref v, below);
            if (weighs)
            {
                upper *= Unsafe.Add(ref w, above);
                lower *= Unsafe.Add(ref w, below);
            }

            Unsafe.Add(ref plain, above + 1) = up += upper;
            Unsafe.Add(ref timesX, above + 1) = upX += upper * Unsafe.Add(ref x, above);
            Unsafe.Add(ref plain, below) = down -= lower;
            Unsafe.Add(ref timesX, below) = downX -= lower * Unsafe.Add(ref x, below);
        }
    }

    public void Dispose()
    {
        if (isBorrowed)
        {
            ArrayPool<double>.Shared.Return(buffer);
        }
    }

    private Span<double> Column(int column) => buffer.AsSpan(column * Columns.Padded(count), Columns.Padded(count));
}
