using ModelHost.Documents;

namespace ModelHost.Auto;

// The keys of candidates.yaml, which is the only place where `auto` names a plugin.

internal sealed record CandidatesFile
{
    private const string FileName = "candidates.yaml";

    /// <summary>The transforms of the tested series.</summary>
    public required IReadOnlyList<string> Transform { get; init; }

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

/// <summary>The data that an entry suits.</summary>
internal abstract record CandidatesEntry
{
    public int LeastRows { get; init; }

    public int MostRows { get; init; } = int.MaxValue;

    public int LeastPeriod { get; init; }

    public int LeastTargets { get; init; }

    public bool Suits(DataProfile profile) =>
        profile.Rows >= LeastRows && profile.Rows <= MostRows
        && profile.Period >= LeastPeriod && profile.Targets >= LeastTargets;
}

internal sealed record TestEntry : CandidatesEntry
{
    public required string Test { get; init; }
}

internal sealed record ModelEntry : CandidatesEntry
{
    public required string Name { get; init; }

    public required PoolRole Role { get; init; }

    public required string About { get; init; }

    /// <summary>The model's keys as a study gives them, all but its transform.</summary>
    public required string Keys { get; init; }

    public IReadOnlyList<string> Transform { get; init; } = [];

    /// <summary>The scales to try, each as a model of its own, if the noise grows with the level.</summary>
    public IReadOnlyList<DataScale> Scales { get; init; } = [];
}

/// <summary>What a model must do to be pooled.</summary>
internal enum PoolRole
{
    /// <summary>It is never pooled: the others are measured against it.</summary>
    Baseline,

    /// <summary>Nothing, as it is linear and seldom far wrong.</summary>
    Anchor,

    /// <summary>Not forecast badly.</summary>
    Linear,

    /// <summary>Forecast somewhat better than every linear model.</summary>
    Nonlinear,
}

internal enum DataScale
{
    Original,
    Sqrt,
    Log,
}
