using System.Runtime.InteropServices;

namespace ModelHost.Abstractions;

/// <summary>
/// Columns that hold one value on every path, as an input or an observed lag does. The origins of a backtest need
/// much the same ones, so each thread keeps those that it made lately.
/// </summary>
internal static class RepeatedValues
{
    // A thread keeps at most 4 MB.
    private const int SlotBits = 7;
    private const int LongestKept = 4096;

    [ThreadStatic]
    private static double[]?[]? kept;

    public static ReadOnlyMemory<double> Of(double value, int count)
    {
        if (count is 0 or > LongestKept)
        {
            return Filled(value, count);
        }

        // Fibonacci hashing, since round numbers differ only in their highest bits.
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        ref double[]? column = ref (kept ??= new double[1 << SlotBits][])[bits * 0x9E3779B97F4A7C15 >> (64 - SlotBits)];
        if (column is null || column.Length < count || BitConverter.DoubleToUInt64Bits(column[0]) != bits)
        {
            column = Filled(value, count);
        }

        return column.AsMemory(0, count);
    }

    /// <summary>Whether a column holds one value, bit for bit. It must not be empty.</summary>
    public static bool IsRepeated(ReadOnlySpan<double> column) =>
        MemoryMarshal.AsBytes(column[1..]).SequenceEqual(MemoryMarshal.AsBytes(column[..^1]));

    private static double[] Filled(double value, int count)
    {
        double[] column = GC.AllocateUninitializedArray<double>(count);
        column.AsSpan().Fill(value);
        return column;
    }
}
