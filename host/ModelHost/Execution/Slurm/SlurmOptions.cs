namespace ModelHost;

/// <summary>How to spread a run over a Slurm cluster. None of this changes a figure.</summary>
public sealed record SlurmOptions
{
    /// <summary>
    /// The program and arguments that run the study on a node, such as <c>modelhost run /home/me/study.yaml</c>.
    /// Each task adds <c>--out FOLDER --threads N --shard I/N</c>.
    /// </summary>
    public required IReadOnlyList<string> Command { get; init; }

    /// <summary>The tasks of the job array.</summary>
    public int Shards { get; init; } = 16;

    /// <summary>How often a lost shard is submitted again.</summary>
    public int Retries { get; init; } = 2;

    /// <summary>
    /// How long to keep trying a Slurm command that fails. The default outlasts a controller's failover, which takes
    /// two minutes unless the site has changed that.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(3);

    /// <summary>The cores that each shard asks for and uses.</summary>
    public int ThreadsPerShard { get; init; } = 1;

    /// <summary>Whether to return once the shards are submitted.</summary>
    public bool Detach { get; init; }

    /// <summary>Arguments for sbatch, such as <c>--partition=short</c>.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Given a line for the user at each submission, and when Slurm fails to answer.</summary>
    public Action<string>? Log { get; init; }
}
