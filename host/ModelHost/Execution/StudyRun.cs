using ModelHost.Execution.Isolation;
using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>
/// The three ways through a study's jobs: all of them, one shard of them, and merging what shards did.
/// </summary>
internal sealed class StudyRun(StudyPlan study, string folder, RunOptions options, CancellationToken cancellation)
{
    public StudyPlan Study => study;

    public RunIdentity Identity { get; } = new(study);

    public string Folder => folder;

    public RunOptions Options => options;

    public RunSummary RunAll()
    {
        using WorkFolder work = Begin(isForCluster: false);
        Run(work, "local", Job.All(study));
        work.Journals.Refresh();
        return new Merger(study, work, Identity, new Workers(options.Threads, cancellation)).Merge();
    }

    /// <summary>Takes the folder for a new or resumed run, and makes sure that its results can be put there.</summary>
    public WorkFolder Begin(bool isForCluster)
    {
        // Asked before the lock too, since holding that even briefly would turn away a shard that is starting.
        RefuseIfSubmitted();
        WorkFolder work = Open(exclusive: true);
        try
        {
            RefuseIfSubmitted();
            var publisher = new Publisher(work.Results, work.Root);
            publisher.Finish();
            publisher.RefuseToOverwrite([RunManifest.FileName, Table<ModelRow>.Instance.FileName]);
            work.Journals.Refresh();
            if (!Keeps(work.Journals, isForCluster))
            {
                work.Discard();
            }

            work.Join(Identity);
            return work;
        }
        catch
        {
            work.Dispose();
            throw;
        }
    }

    /// <summary>Does what is left of a shard's jobs. It reads no journal but its own.</summary>
    public void RunShard(Shard shard)
    {
        RefuseIfPluginsCannotStart();
        using WorkFolder work = Open(exclusive: false);
        work.Join(Identity);
        Journal journal = Run(work, shard.Name, JobsOf(shard));

        // Another machine will read it, and a file server may report a full disk only now.
        Publisher.FlushToDisk(journal.Path);
    }

    /// <exception cref="InputException">Some jobs are not finished.</exception>
    public RunSummary Merge()
    {
        using WorkFolder work = WorkFolder.Open(Folder, exclusive: true);
        if (!Directory.Exists(work.Unfinished))
        {
            throw new InputException(new Place(Folder), "there are no shards to merge here");
        }

        work.Join(Identity);
        work.Journals.Refresh();
        Job[] missing = [.. Job.All(study).Where(job => !work.Journals.Has(job))];
        if (missing.Length > 0)
        {
            string shards = work.Journals.ShardCount is int count
                ? $", in shards {string.Join(", ", ShardsOf(missing, count).Take(50))} of {count}"
                : "";
            throw new InputException(
                new Place(Folder),
                $"{missing.Length} jobs are not finished{shards}. Run those again, or finish here with `run --resume`");
        }

        return new Merger(study, work, Identity, new Workers(options.Threads, cancellation)).Merge();
    }

    /// <summary>The numbers of the shards that hold some jobs, ascending.</summary>
    public IEnumerable<int> ShardsOf(IEnumerable<Job> jobs, int count) =>
        jobs.Select(job => job.ShardOf(count, study.Series.Count)).Distinct().Order();

    private IEnumerable<Job> JobsOf(Shard shard) =>
        Job.All(study).Where(job => job.ShardOf(shard.Count, study.Series.Count) == shard.Number);

    // This machine may lack what the others have. Failures in the journal would count as finished jobs.
    private void RefuseIfPluginsCannotStart()
    {
        bool FailedToLoad(string name) => study.Catalog.Plugins.Any(plugin => plugin.Name == name && !plugin.IsLoaded);
        IEnumerable<string> faults = study.Choices
            .Where(choice => choice.Plugin is null && FailedToLoad(choice.Name))
            .Select(choice => choice.StartFault())
            .Concat(Identity.Plugins.Select(plugin => plugin.Info.RuntimeFault()))
            .OfType<string>();
        InputError[] errors = [.. faults.Distinct().Select(fault => new InputError(new Place(study.Path), fault))];
        if (errors.Length > 0)
        {
            throw new InputException(errors);
        }
    }

    private void RefuseIfSubmitted()
    {
        if (File.Exists(WorkFolder.SubmissionOf(Folder)))
        {
            throw new InputException(
                new Place(Folder),
                "a run on a cluster is writing here. Repeat its command to collect it, or use `modelhost cancel`");
        }
    }

    private WorkFolder Open(bool exclusive)
    {
        WorkFolder work = WorkFolder.Open(Folder, exclusive);
        if (work.LockFault is { } fault)
        {
            options.Log?.Invoke(
                $"the file system of {Folder} grants no locks ({fault}). See to it that no other run uses this folder");
        }

        return work;
    }

    // Leaving out --resume asks for a fresh start on this machine. The work of shards goes only by `cancel`.
    private bool Keeps(JournalSet journals, bool isForCluster)
    {
        if (options.Resume || !journals.HasJobs)
        {
            return options.Resume;
        }

        bool keeps = isForCluster || journals.ShardCount is not null;
        options.Log?.Invoke(keeps
            ? $"{Folder} holds finished jobs, which are kept"
            : "without --resume, this run starts afresh in place of the interrupted one");
        return keeps;
    }

    private Journal Run(WorkFolder work, string name, IEnumerable<Job> jobs)
    {
        work.Claim(name);
        Journal journal = work.Journals.Named(name);
        journal.OpenToAppend();
        var progress = new RunProgress(jobs.Count(work.Journals.Has), jobs.Count());
        options.Progress?.Report(progress);
        void Finished(Job job) => options.Progress?.Report(progress = progress with { Done = progress.Done + 1 });

        IEnumerable<Job> left = jobs.Where(job => !work.Journals.Has(job));
        if (RunsInChild())
        {
            journal.Close();
            new Supervisor(study, Identity, journal, options) { Finished = Finished }.Run(left, cancellation);
        }
        else
        {
            try
            {
                new Scheduler(study, journal, options.Threads) { Finished = Finished }.Run(left, cancellation);
            }
            finally
            {
                Identity.Plugins.ToList().ForEach(plugin => plugin.Info.Runtime?.Stop());
            }
        }

        return journal;
    }

    private bool RunsInChild()
    {
        if (options.ChildCommand is not { Count: > 0 } || !study.Choices.Any(choice => choice.IsOutside))
        {
            return false;
        }

        if (!Supervisor.CanReadAgain(study))
        {
            options.Log?.Invoke("the data come from a pipe, so a plugin that crashes ends the run. A file avoids that");
            return false;
        }

        return true;
    }
}
