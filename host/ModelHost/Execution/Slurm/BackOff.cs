namespace ModelHost.Execution.Slurm;

/// <summary>Waits ever longer between the attempts of a command that fails, until patience runs out.</summary>
internal sealed class BackOff(ICluster cluster, SlurmOptions slurm)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(20);

    private TimeSpan? firstFault;
    private TimeSpan pause = FirstPause;

    /// <summary>Waits until it is time for the next attempt.</summary>
    /// <exception cref="IOException">The command has failed for too long.</exception>
    public void After(IOException fault)
    {
        string cause = fault.Message.TrimEnd('.');
        if (firstFault is null && slurm.Patience > TimeSpan.Zero)
        {
            slurm.Log?.Invoke($"{cause}. Trying again for up to {slurm.Patience.TotalSeconds:F0} s");
        }

        firstFault ??= cluster.Now;
        if (cluster.Now - firstFault >= slurm.Patience)
        {
            throw new IOException(
                $"{cause}. It still did after {slurm.Patience.TotalSeconds:F0} s. "
                + "Shards in the queue carry on; repeat this command when Slurm answers again.",
                fault);
        }

        cluster.Pause(pause);
        pause = 2 * pause < LongestPause ? 2 * pause : LongestPause;
    }
}
