namespace ModelHost.Cli;

/// <summary>Follows a run on Slurm, and on Ctrl-C lets the user choose between leaving it and cancelling it.</summary>
internal static class ClusterDisplay
{
    public static ExitCode Run(Study study, RunOptions options, SlurmOptions slurm, CancellationToken cancellation)
    {
        string folder = options.Folder ?? study.Folder;
        string leaving = "The shards carry on. Repeat this command to collect them, "
            + $"or end them with `modelhost cancel {folder}`.";
        try
        {
            RunSummary? summary = ProgressDisplay.Show(study.Name, progress =>
                study.RunOnSlurm(slurm, options with { Progress = progress }, cancellation));
            if (summary is not null)
            {
                return SummaryDisplay.Show(summary);
            }

            Console.WriteLine(leaving);
            return ExitCode.Done;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            bool cancel = !Console.IsInputRedirected && Confirm("Cancel the jobs on the cluster? [y/N] ");
            if (cancel)
            {
                UnfinishedRun.Stop(folder, CancellationToken.None);
            }

            Console.Error.WriteLine(cancel ? "Cancelled. The same command goes on from the finished jobs." : leaving);
            return ExitCode.Interrupted;
        }
    }

    private static bool Confirm(string question)
    {
        Console.Error.Write(question);
        return Console.ReadLine()?.Trim().ToUpperInvariant() is "Y" or "YES";
    }
}
