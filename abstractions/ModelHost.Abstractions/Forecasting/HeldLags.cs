namespace ModelHost.Abstractions;

/// <summary>
/// The values of some paths as later steps read them: each held to a range, so that no path feeds its own explosion.
/// The paths keep the values that were drawn, and count those that were ever held.
/// </summary>
internal sealed class HeldLags(SamplePaths paths, IReadOnlyList<Interval> ranges)
{
    private const string Event = "held";

    private readonly ReadOnlyMemory<double>?[,] known = new ReadOnlyMemory<double>?[paths.TargetCount, paths.Horizon];
    private readonly HashSet<int> heldPaths = [];

    public ReadOnlyMemory<double> this[int target, int step] => known[target, step - 1] ??= Hold(target, step);

    private ReadOnlyMemory<double> Hold(int target, int step)
    {
        ReadOnlySpan<double> drawn = paths[target, step].Span;
        (double low, double high) = (ranges[target].From, ranges[target].To);
        double[]? values = null;
        for (int path = 0; path < drawn.Length; path++)
        {
            if (drawn[path] < low || drawn[path] > high)
            {
                values ??= drawn.ToArray();
                values[path] = Math.Clamp(drawn[path], low, high);
                heldPaths.Add(path);
            }
        }

        paths.Events[Event] = heldPaths.Count;
        return values is null ? paths[target, step] : values;
    }
}
