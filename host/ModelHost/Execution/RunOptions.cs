namespace ModelHost;

/// <summary>How to run a study. None of this changes a figure.</summary>
public sealed record RunOptions
{
    /// <summary>
    /// Where the results go: by default, the study's <c>out</c>, or <c>results/</c> and its file's name.
    /// </summary>
    public string? Folder { get; init; }

    /// <summary>How many threads to use.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether to keep the jobs that an interrupted run finished. Those of shards are always kept.</summary>
    public bool Resume { get; init; }

    /// <summary>Told after each job how many are done, by one thread at a time.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Given a line whenever the user should hear of something before the run ends.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>
    /// A program and its arguments that call <see cref="StudyHost.RunChildJobs"/> with the same plugins. If this is set
    /// and the study uses outside plugins, the jobs run in that program, and a plugin that ends it fails only its own
    /// model or test.
    /// </summary>
    public IReadOnlyList<string>? ChildCommand { get; init; }
}

/// <summary>How far a run has come.</summary>
/// <param name="Done">The jobs that are finished.</param>
/// <param name="Total">The jobs that there are.</param>
public readonly record struct RunProgress(int Done, int Total);
