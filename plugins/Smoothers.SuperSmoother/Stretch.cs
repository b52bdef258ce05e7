using System.Numerics;
using System.Runtime.CompilerServices;

namespace ModelHost.Smoothers.SuperSmoother;

/// <summary>Consecutive points whose windows either slide with them or, at the ends of x, are all the same.</summary>
/// <param name="Start">The first point.</param>
/// <param name="Length">How many points.</param>
/// <param name="Window">Where the window of the first point starts.</param>
/// <param name="Width">The points in a window.</param>
/// <param name="Slides">Whether each point's window starts one after the last.</param>
internal readonly record struct Stretch(int Start, int Length, int Window, int Width, bool Slides)
{
    /// <summary>Cuts all the points into stretches of at most a given length.</summary>
    public static Stretch[] Cover(int count, double span, int longest)
    {
        int halfWidth = Math.Max(2, (int)(0.5 * span * count + 0.5)), width = Math.Min(2 * halfWidth + 1, count);
        int head = Math.Min(halfWidth, count), tail = Math.Min(count, count - width + head);
        List<Stretch> stretches = [];
        for (int start = 0; start < count; start += stretches[^1].Length)
        {
            int end = start < head ? head : start < tail ? tail : count;
            int window = Math.Clamp(start - head, 0, count - width);
            stretches.Add(new(start, Math.Min(longest, end - start), window, width, start >= head && start < tail));
        }

        return [.. stretches];
    }

    /// <summary>The whole vectors of a column that cover these points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Of(Span<double> column) => Columns.Blocks(column, Start, Length);
}

/// <summary>The sums over the windows of a stretch, a vector of points at a time.</summary>
internal readonly ref struct WindowSums
{
    private readonly Span<Vector<double>> before;
    private readonly Span<Vector<double>> through;
    private readonly double shared;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WindowSums(Stretch stretch, Span<double> running)
    {
        int length = stretch.Slides ? stretch.Length : 0;
        before = Columns.Blocks(running, stretch.Window, length);
        through = Columns.Blocks(running, stretch.Window + stretch.Width, length);
        shared = running[stretch.Window + stretch.Width] - running[stretch.Window];
    }

    /// <summary>The same sum for every window.</summary>
    public WindowSums(double sum) => shared = sum;

    public Vector<double> this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)block < (uint)before.Length ? through[block] - before[block] : new Vector<double>(shared);
    }
}
