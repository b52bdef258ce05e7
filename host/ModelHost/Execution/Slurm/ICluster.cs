namespace ModelHost.Execution.Slurm;

/// <summary>All that a submitter knows of the world besides its folder: Slurm's commands, and the time.</summary>
internal interface ICluster
{
    /// <summary>The time since some fixed moment.</summary>
    TimeSpan Now { get; }

    /// <summary>The submitter's environment variables.</summary>
    IReadOnlyDictionary<string, string> Variables { get; }

    /// <returns>What the command printed.</returns>
    /// <exception cref="IOException">The command failed.</exception>
    /// <exception cref="InputException">There is no such command.</exception>
    string Call(string program, IReadOnlyList<string> arguments);

    void Pause(TimeSpan pause);
}
