using ModelHost.Results;
using ModelHost.Studies;
using ModelHost.Tables;

namespace ModelHost.Execution;

/// <summary>One of <paramref name="Count"/> parts of a run, counted from 1.</summary>
internal readonly record struct Shard(int Number, int Count);

/// <summary>
/// The three ways through a study's jobs: all of them, one shard of them, and merging what shards did.
/// </summary>
internal sealed class StudyRun(StudyPlan study, string folder, RunOptions options, CancellationToken cancellation)
{
    public StudyPlan Study => study;

    public RunIdentity Identity { get; } = new(study);

    public string Folder => folder;

    public RunSummary RunAll()
    {
        using WorkFolder work = Begin();
        work.Refresh();
        Run(work, "local", Job.All(study));
        return new Merger(study, work, Identity, new Workers(options.Threads, cancellation)).Merge();
    }

    /// <summary>Takes the folder for a new or resumed run, and makes sure that its results can be put there.</summary>
    public WorkFolder Begin()
    {
        WorkFolder work = WorkFolder.Open(Folder, exclusive: true);
        try
        {
            if (File.Exists(work.Submission))
            {
                throw new InputException(
                    new Place(Folder),
                    "a run on a cluster is writing here. Repeat its command to collect it, or use `modelhost cancel`");
            }

            var publisher = new Publisher(work.Results, work.Root);
            publisher.Finish();
            publisher.RefuseToOverwrite([RunManifest.FileName, Table<ModelRow>.Instance.FileName]);
            if (!options.Resume)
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
        using WorkFolder work = WorkFolder.Open(Folder, exclusive: false);
        work.Join(Identity);
        Run(work, $"shard-{shard.Number}-of-{shard.Count}", JobsOf(shard));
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
        work.Refresh();
        Job[] missing = [.. Job.All(study).Where(job => work.Find(job) is null)];
        if (missing.Length > 0)
        {
            string shards = work.ShardCount() is int count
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

    private void Run(WorkFolder work, string name, IEnumerable<Job> jobs)
    {
        Journal journal = work.OpenJournal(name);
        HashSet<int> finished = [.. jobs.Where(job => work.Find(job) is not null).Select(job => job.Index)];
        var progress = new RunProgress(finished.Count, jobs.Count());
        options.Progress?.Report(progress);
        Scheduler.Run(
            study,
            jobs.Where(job => !finished.Contains(job.Index)),
            journal,
            options.Threads,
            () => options.Progress?.Report(progress = progress with { Done = progress.Done + 1 }),
            cancellation);
    }
}
