namespace ModelHost.Execution.Slurm;

/// <summary>
/// Runs a study as a Slurm job array. All of its state is in the work folder and the queue, so the submitter can
/// leave, and the same command takes over later.
/// </summary>
/// <param name="run">The study and its folder.</param>
/// <param name="slurm">The cluster's options.</param>
/// <param name="cluster">Slurm's commands, and the clock.</param>
internal sealed class SlurmRun(StudyRun run, SlurmOptions slurm, ICluster cluster)
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(20);

    private readonly SlurmQueue queue = new(cluster, slurm);
    private readonly ShardHistory history = new();
    private Submission submission = null!;

    // The shards of the last sbatch, if it failed, and the wait before the next.
    private (int[] Shards, BackOff BackOff)? failed;

    /// <summary>Cancels whatever a folder has in the queue, and waits for it to end. Finished jobs are kept.</summary>
    public static void Cancel(string folder, ICluster cluster)
    {
        using WorkFolder work = WorkFolder.Open(folder, exclusive: false);
        if (Submission.Read(work) is { } submission)
        {
            work.Claim("a submitter");
            var queue = new SlurmQueue(cluster, new SlurmOptions { Command = [] });
            queue.Cancel(submission);
            while (queue.Active(submission).Count > 0)
            {
                cluster.Pause(ShortestPause);
            }

            File.Delete(work.Submission);
        }
    }

    /// <returns>The merged run, or null if it was left to run detached.</returns>
    public RunSummary? Run()
    {
        if (run.Study.Series.Input?.Path == "-")
        {
            throw new InputException(new Place(run.Study.Path), "a cluster cannot read standard input. Give it a file");
        }

        using (WorkFolder work = Attach())
        {
            if (!Supervise(work))
            {
                return null;
            }
        }

        return run.Merge();
    }

    private WorkFolder Attach()
    {
        bool isSubmitted;
        using (WorkFolder shared = WorkFolder.Open(run.Folder, exclusive: false))
        {
            isSubmitted = Submission.Read(shared) is not null;
        }

        if (!isSubmitted)
        {
            run.Begin(isForCluster: true).Dispose();
        }

        return WorkFolder.Open(run.Folder, exclusive: false);
    }

    // Returns whether every job is finished.
    private bool Supervise(WorkFolder work)
    {
        work.Join(run.Identity);
        work.Claim("a submitter");
        int total = Job.All(run.Study).Count();
        submission = Submission.Read(work) ?? Submission.Create(Math.Min(slurm.Shards, total));
        for (TimeSpan pause = ShortestPause; ; pause = pause < LongestPause ? pause * 1.1 : pause)
        {
            // The queue is asked first: a shard that has left it has written all that it will.
            HashSet<int> active = AskQueue();
            TimeSpan now = cluster.Now;
            work.Journals.Refresh();
            Job[] missing = [.. Job.All(run.Study).Where(job => !work.Journals.Has(job))];
            run.Options.Progress?.Report(new RunProgress(total - missing.Length, total));
            if (missing.Length == 0 && active.Count == 0)
            {
                return true;
            }

            int[] idle = [.. run.ShardsOf(missing, submission.Shards).Except(active)];
            int[] lost = history.Lost(idle, now, () => queue.States(submission));
            int[] due = [.. lost.Where(shard => history.Attempts(shard) <= slurm.Retries)];
            if (due.Length == 0 && active.Count == 0 && lost.Length == idle.Length)
            {
                throw GiveUp(work, lost);
            }

            if (due.Length == 0)
            {
                failed = null;
            }
            else if (!TrySubmit(work, due, isAlone: active.Count == 0))
            {
                continue;
            }

            if (slurm.Detach)
            {
                return false;
            }

            cluster.Pause(pause);
        }
    }

    private HashSet<int> AskQueue()
    {
        HashSet<int> active = queue.Active(submission);
        history.InQueue(active);
        if (failed is var (shards, _) && active.Overlaps(shards))
        {
            slurm.Log?.Invoke($"sbatch had queued the shards all the same, as {submission.Name}");
            history.Submitted(shards);
            failed = null;
        }

        return active;
    }

    // After a failure, the next round looks for the array by its name before it is submitted again.
    private bool TrySubmit(WorkFolder work, int[] shards, bool isAlone)
    {
        string script = Path.Combine(work.Unfinished, "shard.sh");
        string[] command =
            [.. slurm.Command, "--out", Path.GetFullPath(run.Folder), "--threads", $"{slurm.ThreadsPerShard}"];
        File.WriteAllText(script, BatchScript.For(command, submission.Shards, work.Unfinished, cluster.Variables));

        // Until sbatch has answered, the array may be on any of the clusters that it could choose.
        Submission before = submission;
        Record(work, before.AlsoOn(queue.RequestedClusters()));
        (string Id, string Cluster) array;
        try
        {
            array = queue.Submit(submission, script, shards);
        }
        catch (InputException) when (isAlone)
        {
            File.Delete(work.Submission);
            throw;
        }
        catch (InputException)
        {
            Record(work, before);
            throw;
        }
        catch (IOException fault)
        {
            failed = (shards, failed?.BackOff ?? new BackOff(cluster, slurm));
            failed.Value.BackOff.After(fault);
            history.Reconsider(shards);
            return false;
        }

        Record(work, before.AlsoOn([array.Cluster]));
        string job = array.Cluster == "" ? $"job {array.Id}" : $"job {array.Id} on cluster {array.Cluster}";
        slurm.Log?.Invoke(history.Attempts(shards[0]) > 0
            ? $"lost shards {string.Join(", ", shards)} were submitted again as {job}"
            : $"submitted {shards.Length} of {submission.Shards} shards as {job}");
        history.Submitted(shards);
        failed = null;
        return true;
    }

    private void Record(WorkFolder work, Submission latest) => (submission = latest).Write(work);

    private IOException GiveUp(WorkFolder work, int[] shards)
    {
        IEnumerable<string> states = queue.States(submission)[shards[0]].DefaultIfEmpty("unknown");
        File.Delete(work.Submission);
        string log = BatchScript.LogOf(work.Unfinished, shards[0]);
        string ending = File.Exists(log) ? string.Join('\n', File.ReadLines(log).TakeLast(5)) : "(it left no log)";
        return new IOException(
            $"shards {string.Join(", ", shards)} did not finish in {slurm.Retries + 1} attempts. "
            + $"Shard {shards[0]} ended as {string.Join(", ", states)}, and {log} ends:\n{ending}\n");
    }
}
