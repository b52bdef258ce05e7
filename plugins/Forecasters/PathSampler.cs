using System.Runtime.InteropServices;

namespace ModelHost.Forecasters;

/// <summary>Draws paths with some source of shocks, under the rule for leaving the range of the data.</summary>
/// <param name="request">What to forecast.</param>
/// <param name="options">How many paths, and the rule.</param>
/// <param name="drawShocks">Fills one array per target with a shock for each path.</param>
internal sealed class PathSampler(ForecastRequest request, PathOptions options, Action<double[][]> drawShocks)
{
    /// <summary>
    /// With about this share of the paths outside at one step, the series is heading out, as a trending one does at
    /// once. Clamping would stop it dead, and redrawing would keep only the paths that turn back.
    /// </summary>
    public const double Exodus = 0.2;

    public SamplePaths Draw()
    {
        int count = Math.Clamp(request.MostPaths ?? options.Paths, 2, options.Paths);
        bool isAuto = options.OutOfRange == OutOfRange.Auto;
        Batch batch = Simulate(
            count,
            options.OutOfRange == OutOfRange.Extend ? Extrapolation.Extend : Extrapolation.Clamp,
            mostOutside: isAuto ? Exodus + options.Blend : 1);
        int extended = isAuto ? CountToExtend(batch) : 0, kept = count - extended;
        if (isAuto || options.OutOfRange == OutOfRange.Redraw)
        {
            Redraw(batch, kept);
        }

        batch.Paths.Events[options.OutOfRange == OutOfRange.Extend ? "extended" : "clamped"] = batch.Leavers(kept);
        if (extended > 0)
        {
            Batch onward = Simulate(extended, Extrapolation.Trend);
            for (int path = 0; path < extended; path++)
            {
                onward.Paths.CopyPath(path, batch.Paths, kept + path);
            }

            batch.Paths.Events["extended"] = onward.Leavers(extended);
        }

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

    // It rises in a straight line from none to all, so that no forecast jumps as the data change.
    private int CountToExtend(Batch batch)
    {
        int count = batch.Paths.Count;
        double excess = batch.MostOutside - (Exodus - options.Blend) * count;
        return excess > 0 ? (int)Math.Min(count, Math.Round(excess / (2 * options.Blend))) : 0;
    }

    private void Redraw(Batch batch, int count)
    {
        List<int> strays = [];
        for (int path = 0; path < count; path++)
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
        int most = 0;
        for (int step = 1; step <= request.Horizon; step++)
        {
            // An abandoned batch still takes its shocks, so that the next starts at a fixed place in the stream.
            drawShocks(shocks);
            if (most > mostOutside * count)
            {
                continue;
            }

            simulation.Advance(shocks, extrapolation);
            most = Math.Max(most, NoteLeavers(simulation.Outside, lastOutside, step));
        }

        return new Batch(simulation.Paths, lastOutside, most);
    }

    /// <param name="Paths">The paths.</param>
    /// <param name="LastOutside">Per path, the last step at which it was out of range, or 0.</param>
    /// <param name="MostOutside">The most that were outside at one step. If too many, later steps are empty.</param>
    private sealed record Batch(SamplePaths Paths, int[] LastOutside, int MostOutside)
    {
        /// <summary>How many of the first paths were ever outside.</summary>
        public int Leavers(int count) => count - LastOutside.AsSpan(0, count).Count(0);
    }
}
