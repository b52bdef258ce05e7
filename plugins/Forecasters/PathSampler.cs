using System.Runtime.InteropServices;

namespace ModelHost.Forecasters;

/// <summary>Draws paths with some source of shocks, under the rule for leaving the range of the data.</summary>
/// <param name="request">What to forecast.</param>
/// <param name="options">How many paths, and the rule.</param>
/// <param name="drawShocks">Fills one array per target with a shock for each path.</param>
internal sealed class PathSampler(ForecastRequest request, PathOptions options, Action<double[][]> drawShocks)
{
    // If more than this share of the paths is outside at one step, the series is heading out, as a trending one does
    // at once. Clamping would stop it dead, and redrawing would keep only the paths that turn back.
    private const double Exodus = 0.2;

    public SamplePaths Draw()
    {
        Batch batch = Simulate(
            options.Paths,
            options.OutOfRange == OutOfRange.Extend ? Extrapolation.Extend : Extrapolation.Clamp,
            mostOutside: options.OutOfRange == OutOfRange.Auto ? Exodus : 1);
        if (batch.IsAbandoned)
        {
            return Counted(Simulate(options.Paths, Extrapolation.Trend), "extended");
        }

        if (options.OutOfRange is OutOfRange.Auto or OutOfRange.Redraw)
        {
            Redraw(batch);
        }

        return Counted(batch, options.OutOfRange == OutOfRange.Extend ? "extended" : "clamped");
    }

    private static SamplePaths Counted(Batch batch, string treatment)
    {
        batch.Paths.Events[treatment] = batch.Paths.Count - batch.LastOutside.AsSpan().Count(0);
        return batch.Paths;
    }

    // Gives how many paths are outside. Most are not, and are passed over eight at a time.
    private static int NoteLeavers(ReadOnlySpan<bool> outside, int[] lastOutside, int step)
    {
        ReadOnlySpan<long> eights = MemoryMarshal.Cast<bool, long>(outside);
        int leavers = 0;
        for (int eight = 0; eight <= eights.Length; eight++)
        {
            if (eight < eights.Length && eights[eight] == 0)
            {
                continue;
            }

            for (int path = 8 * eight; path < Math.Min(8 * eight + 8, outside.Length); path++)
            {
                if (outside[path])
                {
                    lastOutside[path] = step;
                    leavers++;
                }
            }
        }

        return leavers;
    }

    private void Redraw(Batch batch)
    {
        List<int> strays = [];
        for (int path = 0; path < batch.LastOutside.Length; path++)
        {
            if (batch.LastOutside[path] > options.ClampSteps)
            {
                strays.Add(path);
            }
        }

        batch.Paths.Events["redrawn"] = options.MaxRedraws > 0 ? strays.Count : 0;
        for (int round = 0; round < options.MaxRedraws && strays.Count > 0; round++)
        {
            Batch again = Simulate(strays.Count, Extrapolation.Clamp);
            for (int i = 0; i < strays.Count; i++)
            {
                again.Paths.CopyPath(i, batch.Paths, strays[i]);
                batch.LastOutside[strays[i]] = again.LastOutside[i];
            }

            strays.RemoveAll(path => batch.LastOutside[path] <= options.ClampSteps);
        }
    }

    private Batch Simulate(int count, Extrapolation extrapolation, double mostOutside = 1)
    {
        var simulation = new Simulation(request, count);
        double[][] shocks = new double[request.Shocks.Count][];
        for (int target = 0; target < shocks.Length; target++)
        {
            shocks[target] = new double[count];
        }

        int[] lastOutside = new int[count];
        bool isAbandoned = false;
        for (int step = 1; step <= request.Horizon; step++)
        {
            // An abandoned batch still takes its shocks, so that the next starts at a fixed place in the stream.
            drawShocks(shocks);
            if (isAbandoned)
            {
                continue;
            }

            simulation.Advance(shocks, extrapolation);
            isAbandoned = NoteLeavers(simulation.Outside, lastOutside, step) > mostOutside * count;
        }

        return new Batch(simulation.Paths, lastOutside, isAbandoned);
    }

    /// <param name="Paths">The paths.</param>
    /// <param name="LastOutside">Per path, the last step at which it was out of range, or 0.</param>
    /// <param name="IsAbandoned">Whether too many were out of range at one step. The later steps are empty.</param>
    private sealed record Batch(SamplePaths Paths, int[] LastOutside, bool IsAbandoned);
}
