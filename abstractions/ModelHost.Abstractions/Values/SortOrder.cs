using System.Buffers;
using System.Runtime.CompilerServices;

namespace ModelHost.Abstractions;

/// <summary>The stable ascending order of finite values, in time close to linear.</summary>
public static class SortOrder
{
    private const int ShortRun = 24;
    private const int MaxDepth = 6;

    /// <summary>The positions that sort <paramref name="values"/>. Equal values keep their order.</summary>
    public static int[] Of(ReadOnlySpan<double> values)
    {
        int[] order = GC.AllocateUninitializedArray<int>(values.Length);
        for (int i = 0; i < order.Length; i++)
        {
            order[i] = i;
        }

        // Two columns and not one of twice the length, so that the pool can lend them to a smoother next.
        double[] keys = ArrayPool<double>.Shared.Rent(order.Length);
        double[] spareKeys = ArrayPool<double>.Shared.Rent(order.Length);
        int[] spareOrder = ArrayPool<int>.Shared.Rent(order.Length);
        values.CopyTo(keys);
        Sort(keys.AsSpan(0, order.Length), order, spareKeys, spareOrder, depth: 0);
        ArrayPool<double>.Shared.Return(keys);
        ArrayPool<double>.Shared.Return(spareKeys);
        ArrayPool<int>.Shared.Return(spareOrder);
        return order;
    }

    /// <summary>Sorts finite values in place.</summary>
    public static void Sort(Span<double> values) => RadixSort.Sort(values);

    // A bucket sort by value, repeated within crowded buckets. One insertion pass finishes the sparse ones.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(
        Span<double> keys, Span<int> order, Span<double> spareKeys, Span<int> spareOrder, int depth)
    {
        if (keys.Length <= ShortRun)
        {
            Insert(keys, order);
            return;
        }

        double low = keys[0], high = low;
        foreach (double key in keys)
        {
            low = double.MinNative(low, key);
            high = double.MaxNative(high, key);
        }

        // Few enough buckets that the places being written to stay in the cache.
        int buckets = keys.Length <= 1 << 15 ? keys.Length : 1 << 10;
        double scale = (buckets - 1) / (high - low);
        if (low == high)
        {
            return;
        }

        if (depth == MaxDepth || !double.IsNormal(scale))
        {
            Compare(keys, order);
            return;
        }

        int[] ends = new int[buckets + 1];
        foreach (double key in keys)
        {
            ends[double.ConvertToIntegerNative<int>((key - low) * scale) + 1]++;
        }

        for (int bucket = 1; bucket < buckets; bucket++)
        {
            ends[bucket] += ends[bucket - 1];
        }

        for (int i = 0; i < keys.Length; i++)
        {
            int place = ends[double.ConvertToIntegerNative<int>((keys[i] - low) * scale)]++;
            spareKeys[place] = keys[i];
            spareOrder[place] = order[i];
        }

        spareKeys[..keys.Length].CopyTo(keys);
        spareOrder[..keys.Length].CopyTo(order);
        for (int bucket = 0, start = 0; bucket < buckets; start = ends[bucket++])
        {
            if (ends[bucket] - start > ShortRun)
            {
                Sort(keys[start..ends[bucket]], order[start..ends[bucket]], spareKeys, spareOrder, depth + 1);
            }
        }

        Insert(keys, order);
    }

    private static void Insert(Span<double> keys, Span<int> order)
    {
        for (int i = 1; i < keys.Length; i++)
        {
            double key = keys[i];
            int position = order[i];
            int j = i;
            for (; j > 0 && keys[j - 1] > key; j--)
            {
                keys[j] = keys[j - 1];
                order[j] = order[j - 1];
            }

            keys[j] = key;
            order[j] = position;
        }
    }

    // For values spread over so many magnitudes that buckets do not separate them.
    private static void Compare(Span<double> keys, Span<int> order)
    {
        keys.Sort(order);
        for (int start = 0, end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || keys[end] != keys[start])
            {
                order[start..end].Sort();
                start = end;
            }
        }
    }
}
