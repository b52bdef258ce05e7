using ModelHost.Documents;

namespace ModelHost.Auto;

// The keys of candidates.yaml, which is the only place where `auto` names a plugin.

internal sealed record CandidatesFile
{
    private const string FileName = "candidates.yaml";

    /// <summary>The transforms of the tested series.</summary>
    public required IReadOnlyList<string> Transform { get; init; }

    /// <summary>The keys that all models share, as a study gives them.</summary>
    public required string Shared { get; init; }

    public required IReadOnlyList<TestEntry> Tests { get; init; }

    public required IReadOnlyList<ModelEntry> Models { get; init; }

    public static CandidatesFile Read()
    {
        using var reader = new StreamReader(typeof(CandidatesFile).Assembly.GetManifestResourceStream(FileName)!);
        var binder = new Binder();
        CandidatesFile file = binder.Bind<CandidatesFile>(DocumentReader.Parse(reader.ReadToEnd(), FileName), FileName);
        binder.ThrowIfFaulty();
        return file;
    }
}

internal sealed record TestEntry
{
    public required string Test { get; init; }

    public int LeastRows { get; init; }

    public int MostRows { get; init; } = int.MaxValue;
}

internal sealed record ModelEntry
{
    public required string Name { get; init; }

    public PoolRole Role { get; init; }

    public required string About { get; init; }

    /// <summary>The model's keys as a study gives them, but for those below.</summary>
    public required string Keys { get; init; }

    public IReadOnlyList<string> Terms { get; init; } = [];

    public IReadOnlyList<string> Transform { get; init; } = [];

    public int? LeastRows { get; init; }

    /// <summary>What the data must have for the model to make sense.</summary>
    public IReadOnlyList<DataFeature> Needs { get; init; } = [];
}

/// <summary>A model's place in the pool.</summary>
internal enum PoolRole
{
    Ordinary,

    /// <summary>The best of these is the baseline, and joins the pool like an ordinary model.</summary>
    Naive,

    Favoured,
    Doubted,

    /// <summary>It is doubted, and offers its variance to the others.</summary>
    Variance,
}

internal enum DataFeature
{
    Season,

    /// <summary>A season whose length is the same in every series that has one.</summary>
    OneSeason,

    Cycle,
    Inputs,

    /// <summary>Two inputs that are neither categories nor flags.</summary>
    Pair,

    OneTarget,
    SeveralTargets,

    /// <summary>Some series has zeros, and nothing lower.</summary>
    Zeros,

    /// <summary>Some series has zeros, and is a count.</summary>
    Counts,

    /// <summary>A season or a cycle.</summary>
    Waves,

    /// <summary>Most series are not intermittent, so a change from one value to the next says something.</summary>
    Regular,
}
