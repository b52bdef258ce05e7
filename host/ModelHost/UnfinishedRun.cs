using ModelHost.Execution;
using ModelHost.Execution.Slurm;

namespace ModelHost;

/// <summary>Ends a run that was interrupted, cut into shards or left on Slurm. Earlier results stay.</summary>
public static class UnfinishedRun
{
    /// <summary>Cancels the run's shards on Slurm, and waits for them to end. Finished jobs are kept.</summary>
    /// <param name="folder">The run's results folder.</param>
    /// <param name="cancellation">Stops the wait.</param>
    /// <exception cref="InputException">No run has used the folder, or one is writing to it.</exception>
    public static void Stop(string folder, CancellationToken cancellation = default)
    {
        if (!Directory.Exists(WorkFolder.RootOf(folder)))
        {
            throw new InputException(new Place(folder), "no run has used this folder");
        }

        SlurmRun.Cancel(folder, new LoginNode(cancellation));
    }

    /// <summary>Stops the run, and throws its finished jobs away.</summary>
    /// <returns>Whether there was an unfinished run.</returns>
    /// <inheritdoc cref="Stop"/>
    public static bool Discard(string folder, CancellationToken cancellation = default)
    {
        Stop(folder, cancellation);
        using WorkFolder work = WorkFolder.Open(folder, exclusive: true);
        bool wasUnfinished = Directory.Exists(work.Unfinished);
        work.Discard();
        return wasUnfinished;
    }
}
