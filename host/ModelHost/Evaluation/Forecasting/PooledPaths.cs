using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>The paths of a model's members from one origin, less those that exploded, mixed by their weights.</summary>
internal sealed class PooledPaths
{
    // Enough paths that rounding leaves a weight right to three decimals.
    private const int LeastWhenWeighted = 1000;

    private readonly List<(SamplePaths Paths, int[] Picks)> parts;
    private readonly double[] pooled;
    private readonly bool hasNoise, isDiscrete;

    /// <exception cref="ExplosionException">Every path exploded.</exception>
    public PooledPaths(IReadOnlyList<MemberForecaster> members, int origin, int horizon, long seed, Workers workers)
    {
        List<MemberPaths> drawn = [];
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
                drawn.Add(new MemberPaths(member.Member, paths, sound));
            }
        }

        if (drawn.Count == 0)
        {
            throw new ExplosionException($"every path exploded within {horizon} steps: the fitted model is not stable");
        }

        hasNoise = drawn.Any(part => part.Paths.Count > 1);
        isDiscrete = drawn.All(part => part is { Paths.Count: > 1, Member.Family.Family.IsDiscrete: true });
        if (hasNoise && drawn.Exists(LacksSpread))
        {
            List<(SamplePaths, int[])> noisy = Mix(drawn.FindAll(part => part.Paths.Count > 1));
            Events.Add(Tally.Spread, drawn.Count(LacksSpread));
            drawn = drawn.ConvertAll(part => LacksSpread(part) ? WithSpread(part, Joined(noisy)) : part);
        }

        parts = Mix(hasNoise ? [.. drawn.GroupBy(part => part.Member.Calibration).SelectMany(Calibrated)] : drawn);
        pooled = new double[parts.Sum(part => part.Picks.Length)];
    }

    public int Horizon => parts[0].Paths.Horizon;

    /// <summary>How many paths were drawn, exploded, redrawn and so on.</summary>
    public Tally Events { get; } = new();

    /// <summary>One target at one step. It is valid until the next call.</summary>
    public PredictiveSample At(int target, int step)
    {
        Gather(parts, target, step, pooled);
        SortOrder.Sort(pooled);
        return new PredictiveSample(pooled, hasNoise, isDiscrete);
    }

    /// <summary>The paths themselves, each whole.</summary>
    public SamplePaths ToSamplePaths()
    {
        SamplePaths all = Joined(parts);
        foreach ((string kind, long count) in Events.Counts.Where(count => count.Key != Tally.Drawn))
        {
            all.Events[kind] = (int)count;
        }

        return all;
    }

    private static bool LacksSpread(MemberPaths part) => part.Paths.Count == 1 && !part.Member.IsPointMass;

    // The members of a calibrated pool are mixed first, since it is their mixture that was held out.
    private static IEnumerable<MemberPaths> Calibrated(IGrouping<Calibration?, MemberPaths> members)
    {
        if (members.Key is not { } calibration)
        {
            return members;
        }

        SamplePaths paths = Joined(Mix([.. members]));
        calibration.Apply(paths);
        Member whole = members.First().Member with { Weight = members.Sum(part => part.Member.Weight) };
        return [new MemberPaths(whole, paths, [.. Enumerable.Range(0, paths.Count)])];
    }

    // Repeats each member's sound paths until it has its share of them all.
    private static List<(SamplePaths Paths, int[] Picks)> Mix(List<MemberPaths> drawn)
    {
        double heaviest = drawn.Max(part => part.Member.Weight);
        int most = drawn.Max(part => part.Sound.Length);
        most = drawn.All(part => part.Member.Weight == heaviest) ? most : Math.Max(most, LeastWhenWeighted);
        return drawn.ConvertAll(part =>
        {
            int[] picks = new int[(int)Math.Round(most * part.Member.Weight / heaviest)];
            for (int start = 0; start < picks.Length; start += part.Sound.Length)
            {
                Array.Copy(part.Sound, 0, picks, start, Math.Min(part.Sound.Length, picks.Length - start));
            }

            return (part.Paths, picks);
        });
    }

    private static SamplePaths Joined(List<(SamplePaths Paths, int[] Picks)> parts)
    {
        SamplePaths first = parts[0].Paths;
        var all = new SamplePaths(first.TargetCount, first.Horizon, parts.Sum(part => part.Picks.Length));
        for (int target = 0; target < all.TargetCount; target++)
        {
            for (int step = 1; step <= all.Horizon; step++)
            {
                Gather(parts, target, step, all[target, step].Span);
            }
        }

        return all;
    }

    private static void Gather(List<(SamplePaths Paths, int[] Picks)> parts, int target, int step, Span<double> all)
    {
        foreach ((SamplePaths paths, int[] picks) in parts)
        {
            ReadOnlySpan<double> values = paths[target, step].Span;
            for (int i = 0; i < picks.Length; i++)
            {
                all[i] = values[picks[i]];
            }

            all = all[picks.Length..];
        }
    }

    // A single path would be a spike in the mixture. It becomes the others' paths, moved so that it is their mean.
    private static MemberPaths WithSpread(MemberPaths single, SamplePaths others)
    {
        for (int target = 0; target < others.TargetCount; target++)
        {
            for (int step = 1; step <= others.Horizon; step++)
            {
                Span<double> values = others[target, step].Span;
                double shift = single.Paths[target, step].Span[0] - Vectors.Mean(values);
                foreach (ref double value in values)
                {
                    value += shift;
                }
            }
        }

        return single with { Paths = others, Sound = [.. Enumerable.Range(0, others.Count)] };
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

    private sealed record MemberPaths(Member Member, SamplePaths Paths, int[] Sound);
}

/// <summary>No path of a forecast stayed within bounds.</summary>
internal sealed class ExplosionException(string message) : Exception(message);
