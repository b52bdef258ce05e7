using System.Collections.Concurrent;
using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>
/// The paths that one fit has drawn on a series, kept so that a pool need not draw them again. They depend on nothing
/// but the fit, the seed and the origin, so it changes no figure whether they are kept.
/// </summary>
/// <param name="series">The series. Paths on any other are not kept.</param>
/// <param name="reserve">Asks for room for so many values.</param>
internal sealed class SharedPaths(TimeSeries series, Func<long, bool> reserve)
{
    private readonly ConcurrentDictionary<(int Origin, int Horizon, long Seed), (SamplePaths, int[])> kept = [];

    public (SamplePaths Paths, int[] Sound) Get(
        TimeSeries on, int origin, int horizon, long seed, Func<(SamplePaths Paths, int[] Sound)> draw)
    {
        if (!ReferenceEquals(on, series))
        {
            return draw();
        }

        if (kept.TryGetValue((origin, horizon, seed), out (SamplePaths, int[]) known))
        {
            return known;
        }

        (SamplePaths paths, int[] sound) = draw();
        if (reserve((long)paths.Count * paths.Horizon * paths.TargetCount))
        {
            kept[(origin, horizon, seed)] = (paths, sound);
        }

        return (paths, sound);
    }
}
