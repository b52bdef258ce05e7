using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Smoothing;

/// <summary>A check for NaN and infinity that is cheap enough to follow every smooth.</summary>
internal static class Finite
{
    /// <summary>The position of the first value that is not finite, or -1.</summary>
    public static int IndexOfFault(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(values);
        int block = 0;
        while (block < blocks.Length && blocks[block] - blocks[block] == Vector<double>.Zero)
        {
            block++;
        }

        for (int i = block * Vector<double>.Count; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }
}
