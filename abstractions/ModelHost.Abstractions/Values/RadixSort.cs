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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void OrderByCell(Span<double> values, Cells cells, int bits)
    {
        int mask = (1 << bits) - 1;
        Span<int> fine = stackalloc int[mask + 1], coarse = stackalloc int[mask + 1];
        foreach (double value in values)
        {
            int cell = cells.Of(value);
            fine[cell & mask]++;
            coarse[cell >> bits]++;
        }

        for (int digit = 0, fineStart = 0, coarseStart = 0; digit < fine.Length; digit++)
        {
            (fine[digit], fineStart) = (fineStart, fineStart + fine[digit]);
            (coarse[digit], coarseStart) = (coarseStart, coarseStart + coarse[digit]);
        }

        double[] spare = ArrayPool<double>.Shared.Rent(values.Length);
        foreach (double value in values)
        {
            spare[fine[cells.Of(value) & mask]++] = value;
        }

        foreach (double value in spare.AsSpan(0, values.Length))
        {
            values[coarse[cells.Of(value) >> bits]++] = value;
        }

        ArrayPool<double>.Shared.Return(spare);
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
