namespace ModelHost.Execution.Slurm;

/// <summary>
/// Runs a study as a Slurm job array. All of its state is in the work folder and the queue, so the submitter can
/// leave, and the same command takes over later.
/// </summary>
/// <param name="run">The study and its folder.</param>
/// <param name="slurm">The cluster's options.</param>
/// <param name="progress">Told how many jobs are done.</param>
internal sealed class SlurmRun(StudyRun run, SlurmOptions slurm, IProgress<RunProgress>? progress)
{
    private const int MostQueueFaults = 5;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(20);

    private readonly Dictionary<int, int> attempts = [];

    /// <summary>Cancels whatever a folder has in the queue, and waits for it to end. Finished jobs are kept.</summary>
    public static void Cancel(string folder, CancellationToken cancellation)
    {
        using WorkFolder work = WorkFolder.Open(folder, exclusive: false);
        if (Submission.Read(work) is { } submission)
        {
            work.Claim("a submitter");
            submission.Queue.Cancel();
            while (submission.Queue.Active().Count > 0)
            {
                Pause(ShortestPause, cancellation);
            }

            File.Delete(work.Submission);
        }
    }

    /// <returns>The merged run, or null if it was left to run detached.</returns>
    public RunSummary? Run(CancellationToken cancellation)
    {
        if (run.Study.Series.Input?.Path == "-")
        {
            throw new InputException(new Place(run.Study.Path), "a cluster cannot read standard input. Give it a file");
        }

        using (WorkFolder work = Attach())
        {
            if (!Supervise(work, cancellation))
            {
                return null;
            }
        }

        return run.Merge();
    }

    private static void Pause(TimeSpan pause, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(pause);
        cancellation.ThrowIfCancellationRequested();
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
            run.Begin().Dispose();
        }

        return WorkFolder.Open(run.Folder, exclusive: false);
    }

    // Returns whether every job is finished.
    private bool Supervise(WorkFolder work, CancellationToken cancellation)
    {
        work.Join(run.Identity);
        work.Claim("a submitter");
        int total = Job.All(run.Study).Count();
        Submission submission = Submission.Read(work) ?? Submission.Create(Math.Min(slurm.Shards, total));
        for (TimeSpan pause = ShortestPause; ; pause = pause < LongestPause ? pause * 1.1 : pause)
        {
            // The queue is asked first: a shard that has left it has written all that it will.
            HashSet<int> active = Ask(submission.Queue, cancellation);
            work.Refresh();
            Job[] missing = [.. Job.All(run.Study).Where(job => work.Find(job) is null)];
            progress?.Report(new RunProgress(total - missing.Length, total));
            if (missing.Length == 0 && active.Count == 0)
            {
                return true;
            }

            int[] idle = [.. run.ShardsOf(missing, submission.Shards).Except(active)];
            int[] due = [.. idle.Where(shard => attempts.GetValueOrDefault(shard) <= slurm.Retries)];
            if (due.Length > 0)
            {
                Submit(work, submission, due, isAlone: active.Count == 0);
            }
            else if (active.Count == 0)
            {
                throw GiveUp(work, submission.Queue, idle);
            }

            if (slurm.Detach)
            {
                return false;
            }

            Pause(pause, cancellation);
        }
    }

    // A busy controller drops a request now and then, which says nothing about the jobs.
    private static HashSet<int> Ask(SlurmQueue queue, CancellationToken cancellation)
    {
        for (int faults = 1; ; faults++)
        {
            try
            {
                return queue.Active();
            }
            catch (IOException) when (faults < MostQueueFaults)
            {
                Pause(ShortestPause * faults, cancellation);
            }
        }
    }

    private void Submit(WorkFolder work, Submission submission, int[] shards, bool isAlone)
    {
        string script = Path.Combine(work.Unfinished, "shard.sh");
        string[] command =
            [.. slurm.Command, "--out", Path.GetFullPath(run.Folder), "--threads", $"{slurm.ThreadsPerShard}"];
        submission.Write(work);
        File.WriteAllText(script, BatchScript.For(command, submission.Shards, work.Unfinished));
        try
        {
            string[] arguments = [$"--cpus-per-task={slurm.ThreadsPerShard}", .. slurm.Arguments];
            string id = submission.Queue.Submit(script, shards, arguments);
            slurm.Log?.Invoke(attempts.ContainsKey(shards[0])
                ? $"lost shards {string.Join(", ", shards)} were submitted again as job {id}"
                : $"submitted {shards.Length} of {submission.Shards} shards as job {id}");
        }
        catch (InputException) when (isAlone)
        {
            File.Delete(work.Submission);
            throw;
        }

        Array.ForEach(shards, shard => attempts[shard] = attempts.GetValueOrDefault(shard) + 1);
    }

    private IOException GiveUp(WorkFolder work, SlurmQueue queue, int[] shards)
    {
        File.Delete(work.Submission);
        string log = BatchScript.LogOf(work.Unfinished, shards[0]);
        string ending = File.Exists(log) ? string.Join('\n', File.ReadLines(log).TakeLast(5)) : "(it left no log)";
        return new IOException(
            $"shards {string.Join(", ", shards)} did not finish in {slurm.Retries + 1} attempts. "
            + $"Shard {shards[0]} ended as {string.Join(", ", queue.States(shards[0]).DefaultIfEmpty("unknown"))}, "
            + $"and {log} ends:\n{ending}\n");
    }
}
