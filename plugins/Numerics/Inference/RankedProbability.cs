using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Numerics;

/// <summary>The continuous ranked probability score, E|X - a| - E|X - X'| / 2.</summary>
internal static class RankedProbability
{
    // Sorted paths give both expectations in one pass.
    public static double Score(ReadOnlySpan<double> sorted, double actual)
    {
        ReadOnlySpan<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(sorted);
        Vector<double> sums = Vector<double>.Zero, ranks = Vector.CreateSequence(0.5, 1), count = new(sorted.Length);
        foreach (Vector<double> block in blocks)
        {
            Vector<double> errors = block - new Vector<double>(actual);
            sums += errors * ((Vector.GreaterThan<double>(errors, Vector<double>.Zero) & count) - ranks);
            ranks += new Vector<double>(Vector<double>.Count);
        }

        double sum = Vector.Sum(sums);
        for (int i = blocks.Length * Vector<double>.Count; i < sorted.Length; i++)
        {
            sum += (sorted[i] - actual) * ((actual < sorted[i] ? sorted.Length : 0) - i - 0.5);
        }

        return 2 * sum / sorted.Length / sorted.Length;
    }
}
