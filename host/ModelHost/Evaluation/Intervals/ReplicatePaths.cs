using ModelHost.Data;

namespace ModelHost.Evaluation;

/// <summary>The paths of a member with bootstrap intervals, which its refits take turns to draw.</summary>
internal sealed class ReplicatePaths(Member member, TimeSeries series, int lastOrigin)
{
    // For a forecaster that does not say how many it draws.
    private const int UsualPaths = 2000;

    private readonly MemberForecaster[] refits = [.. member.Replicates.Select(refit => refit.On(series, lastOrigin))];

    /// <summary>On the original scale. Null if the forecaster draws no noise, and so has no use for refits.</summary>
    public SamplePaths? Draw(int origin, int horizon, RandomSource random, Workers workers)
    {
        int stated = member.Forecaster.Call((IForecaster forecaster) => forecaster.PathCount);
        int wanted = stated > 1 ? stated : UsualPaths;
        int each = Math.Max(2, (wanted + refits.Length - 1) / refits.Length);
        SamplePaths[] drawn =
        [
            .. refits.Take((wanted + each - 1) / each)
                .Select((refit, index) => refit.DrawOwn(origin, horizon, random.Derive(index), each, workers)),
        ];
        if (drawn[0].Count == 1)
        {
            return null;
        }

        int count = Math.Min(wanted, drawn.Length * drawn.Min(paths => paths.Count));
        var all = new SamplePaths(series.Data.TargetCount, horizon, count);
        for (int path = 0; path < count; path++)
        {
            drawn[path % drawn.Length].CopyPath(path / drawn.Length, all, path);
        }

        foreach ((string kind, int events) in drawn.SelectMany(paths => paths.Events))
        {
            all.Events[kind] = Math.Min(count, events + (all.Events.TryGetValue(kind, out int before) ? before : 0));
        }

        return all;
    }
}
