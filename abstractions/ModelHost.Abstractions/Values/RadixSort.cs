using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelHost.Abstractions;

/// <summary>
/// Sorts finite values by cutting their range into far more even cells than there are values. Two counting passes put
/// the cells in order without a comparison, and the few values that share a cell are sorted after that.
/// </summary>
internal static class RadixSort
{
    private const int ShortRun = 16;

    // The counts of a digit then stay in the first cache.
    private const int MostDigitBits = 11;

    public static void Sort(Span<double> values)
    {
        int bits = Math.Min(BitOperations.Log2((uint)values.Length), MostDigitBits);
        (double low, double high) = values.Length > ShortRun ? Range(values) : (0, 0);
        double scale = ((1 << 2 * bits) - 1) / (high - low);
        if (!double.IsNormal(scale))
        {
            values.Sort();
            return;
        }

        var cells = new Cells(low, scale);
        OrderByCell(values, cells, bits);
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] < values[i - 1])
            {
                i = SortCellAt(values, cells, i);
            }
        }
    }

    private static (double Low, double High) Range(ReadOnlySpan<double> values)
    {
        // The last block overlaps the others, and so takes in what they leave.
        Vector<double> lows = new(values[^Vector<double>.Count..]), highs = lows;
        foreach (Vector<double> block in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            lows = Vector.ConditionalSelect(Vector.LessThan(block, lows), block, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(block, highs), block, highs);
        }

        (double low, double high) = (lows[0], highs[0]);
        for (int lane = 1; lane < Vector<double>.Count; lane++)
        {
            (low, high) = (Math.Min(low, lows[lane]), Math.Max(high, highs[lane]));
        }

        return (low, high);
    }

    private static void OrderByCell(Span<double> values, Cells cells, int bits)
    {
        Span<int> fine = stackalloc int[1 << bits], coarse = stackalloc int[1 << bits];
        Count(values, cells, bits, fine, coarse);
        for (int digit = 0, fineStart = 0, coarseStart = 0; digit < fine.Length; digit++)
        {
            (fine[digit], fineStart) = (fineStart, fineStart + fine[digit]);
            (coarse[digit], coarseStart) = (coarseStart, coarseStart + coarse[digit]);
        }

        double[] spare = ArrayPool<double>.Shared.Rent(values.Length);
        Scatter(values, spare, cells, shift: 0, fine);
        Scatter(spare.AsSpan(0, values.Length), values, cells, shift: bits, coarse);
        ArrayPool<double>.Shared.Return(spare);
    }

    // Both loops read four values before they write, since a processor may hold a read back until it knows where the
    // earlier writes go.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(ReadOnlySpan<double> values, Cells cells, int bits, Span<int> fine, Span<int> coarse)
    {
        int mask = fine.Length - 1;
        for (; values is [double a, double b, double c, double d, ..]; values = values[4..])
        {
            (int i, int j, int k, int l) = (cells.Of(a), cells.Of(b), cells.Of(c), cells.Of(d));
            _ = (fine[i & mask]++, fine[j & mask]++, fine[k & mask]++, fine[l & mask]++);
            _ = (coarse[i >> bits]++, coarse[j >> bits]++, coarse[k >> bits]++, coarse[l >> bits]++);
        }

        foreach (double value in values)
        {
            fine[cells.Of(value) & mask]++;
            coarse[cells.Of(value) >> bits]++;
        }
    }

    // Moves each value to the next place for its digit.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> from, Span<double> to, Cells cells, int shift, Span<int> next)
    {
        int mask = next.Length - 1;
        for (; from is [double a, double b, double c, double d, ..]; from = from[4..])
        {
            (int i, int j) = ((cells.Of(a) >> shift) & mask, (cells.Of(b) >> shift) & mask);
            (int k, int l) = ((cells.Of(c) >> shift) & mask, (cells.Of(d) >> shift) & mask);
            (i, j, k, l) = (next[i]++, next[j]++, next[k]++, next[l]++);
            (to[i], to[j], to[k], to[l]) = (a, b, c, d);
        }

        foreach (double value in from)
        {
            to[next[(cells.Of(value) >> shift) & mask]++] = value;
        }
    }

    // Sorts the values that share a cell with one of them, and gives the position after the last.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SortCellAt(Span<double> values, Cells cells, int position)
    {
        int cell = cells.Of(values[position]), start = position, end = position + 1;
        while (start > 0 && cells.Of(values[start - 1]) == cell)
        {
            start--;
        }

        while (end < values.Length && cells.Of(values[end]) == cell)
        {
            end++;
        }

        Sort(values[start..end]);
        return end;
    }

    private readonly struct Cells(double low, double scale)
    {
        public int Of(double value) => double.ConvertToIntegerNative<int>((value - low) * scale);
    }
}
