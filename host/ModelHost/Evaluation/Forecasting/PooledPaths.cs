namespace ModelHost.Evaluation;

/// <summary>The paths of a model's members from one origin, less those that exploded, mixed by their weights.</summary>
internal sealed class PooledPaths
{
    // Enough paths that rounding leaves a weight right to three decimals.
    private const int LeastWhenWeighted = 1000;

    private readonly List<(SamplePaths Paths, int[] Picks)> parts = [];
    private readonly double[] pooled;
    private readonly bool hasNoise;

    /// <exception cref="ExplosionException">Every path exploded.</exception>
    public PooledPaths(IReadOnlyList<MemberForecaster> members, int origin, int horizon, long seed, Workers workers)
    {
        List<(SamplePaths Paths, int[] Sound, double Weight)> drawn = [];
        foreach ((MemberForecaster member, SamplePaths paths, int[] sound) in
            Draw(members, origin, horizon, seed, workers))
        {
            foreach ((string kind, int count) in paths.Events)
            {
                Events.Add(kind, count);
            }

            Events.Add(Tally.Drawn, paths.Count);
            Events.Add(Tally.Exploded, paths.Count - sound.Length);
            if (sound.Length > 0)
            {
                drawn.Add((paths, sound, member.Member.Weight));
            }
        }

        if (drawn.Count == 0)
        {
            throw new ExplosionException($"every path exploded within {horizon} steps: the fitted model is not stable");
        }

        double heaviest = drawn.Max(part => part.Weight);
        int most = drawn.Max(part => part.Sound.Length);
        most = drawn.All(part => part.Weight == heaviest) ? most : Math.Max(most, LeastWhenWeighted);
        foreach ((SamplePaths paths, int[] sound, double weight) in drawn)
        {
            int[] picks = new int[(int)Math.Round(most * weight / heaviest)];
            for (int start = 0; start < picks.Length; start += sound.Length)
            {
                Array.Copy(sound, 0, picks, start, Math.Min(sound.Length, picks.Length - start));
            }

            parts.Add((paths, picks));
        }

        hasNoise = drawn.Any(part => part.Paths.Count > 1);
        pooled = new double[parts.Sum(part => part.Picks.Length)];
    }

    public int Horizon => parts[0].Paths.Horizon;

    /// <summary>How many paths were drawn, exploded, redrawn and so on.</summary>
    public Tally Events { get; } = new();

    /// <summary>One target at one step. It is valid until the next call.</summary>
    public PredictiveSample At(int target, int step)
    {
        int next = 0;
        foreach ((SamplePaths paths, int[] picks) in parts)
        {
            ReadOnlySpan<double> values = paths[target, step].Span;
            Span<double> part = pooled.AsSpan(next, picks.Length);
            for (int i = 0; i < part.Length; i++)
            {
                part[i] = values[picks[i]];
            }

            next += part.Length;
        }

        SortOrder.Sort(pooled);
        return new PredictiveSample(pooled, hasNoise);
    }

    /// <summary>The paths themselves, each whole.</summary>
    public SamplePaths ToSamplePaths()
    {
        var all = new SamplePaths(parts[0].Paths.TargetCount, Horizon, pooled.Length);
        int next = 0;
        foreach ((SamplePaths paths, int[] picks) in parts)
        {
            Array.ForEach(picks, path => paths.CopyPath(path, all, next++));
        }

        foreach ((string kind, long count) in Events.Counts.Where(count => count.Key != Tally.Drawn))
        {
            all.Events[kind] = (int)count;
        }

        return all;
    }

    // After a hole, the members that need the missing value sit out and the others carry on.
    private static List<(MemberForecaster Member, SamplePaths Paths, int[] Sound)> Draw(
        IReadOnlyList<MemberForecaster> members, int origin, int horizon, long seed, Workers workers)
    {
        List<(MemberForecaster, SamplePaths, int[])> drawn = [];
        foreach (MemberForecaster member in members)
        {
            try
            {
                (SamplePaths paths, int[] sound) = member.Draw(origin, horizon, seed, workers);
                drawn.Add((member, paths, sound));
            }
            catch (MissingValueException) when (drawn.Count > 0 || member != members[^1])
            {
                continue;
            }
        }

        return drawn;
    }
}

/// <summary>No path of a forecast stayed within bounds.</summary>
internal sealed class ExplosionException(string message) : Exception(message);
