using System.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>Counts the pairs of histories that are close in every coordinate, in O(n) memory.</summary>
/// <remarks>
/// The n-by-n matrix of closeness is visited in strips of 64 columns, a row of which is one word. The values close to
/// a given one are a run of ranks, so its word is the difference of two running unions over the ranks. Histories are
/// close along a diagonal of the matrix, which is the AND of successive words, each shifted one bit further.
/// </remarks>
internal static class CloseHistories
{
    // Enough work for one thread to be worth handing out.
    private const int StripsPerPart = 64;

    public static long Count(Neighbourhoods near, int dimension, Workers workers)
    {
        // Strips overlap, since a history that starts in one must end in it.
        int stride = 64 - (dimension - 1);
        int strips = (near.Ranks.Length + stride - 1) / stride;
        long[] counts = new long[(strips + StripsPerPart - 1) / StripsPerPart];
        workers.For(counts.Length, part =>
        {
            ulong[] below = new ulong[near.Count + 1];
            ulong[] words = new ulong[near.Ranks.Length];
            for (int strip = part; strip < strips; strip += counts.Length)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                Span<ulong> rows = words.AsSpan(0, Math.Min(strip * stride + 64, words.Length));
                FillStrip(near, strip * stride, below, rows);
                counts[part] += CountDiagonals(rows, strip * stride, dimension);
            }
        });
        return counts.Sum();
    }

    // Bit b of row i says whether the values at times i and firstColumn + b are close.
    private static void FillStrip(Neighbourhoods near, int firstColumn, Span<ulong> below, Span<ulong> rows)
    {
        int[] first = near.First, end = near.End;
        below.Clear();
        for (int time = firstColumn; time < rows.Length; time++)
        {
            below[near.Ranks[time] + 1] = near.Ranks[time] < 0 ? 0 : 1UL << (time - firstColumn);
        }

        ulong union = 0;
        foreach (ref ulong word in below)
        {
            word = union |= word;
        }

        for (int time = 0; time < rows.Length; time++)
        {
            rows[time] = below[end[time]] ^ below[first[time]];
        }
    }

    private static long CountDiagonals(ReadOnlySpan<ulong> rows, int firstColumn, int dimension)
    {
        long count = 0;
        for (int time = 0; time + dimension <= rows.Length; time++)
        {
            // Each pair counts once: only histories that start later than this one.
            ulong close = time < firstColumn ? rows[time] : rows[time] & (~1UL << (time - firstColumn));
            for (int step = 1; step < dimension; step++)
            {
                close &= rows[time + step] >> step;
            }

            count += BitOperations.PopCount(close);
        }

        return count;
    }
}
