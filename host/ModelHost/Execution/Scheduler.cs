using System.Globalization;
using System.Runtime.ExceptionServices;
using ModelHost.Data;
using ModelHost.Evaluation;
using ModelHost.Studies;

namespace ModelHost.Execution;

/// <summary>Runs jobs on a fixed number of threads, and journals each as it finishes.</summary>
/// <param name="study">The study.</param>
/// <param name="journal">Receives the results.</param>
/// <param name="threads">How many jobs may run at once.</param>
internal sealed class Scheduler(StudyPlan study, Journal journal, int threads)
{
    // With this many jobs for each thread, they stay busy without sharing out the work inside a job.
    private const int JobsPerThread = 8;

    /// <summary>Called before each job, on its own thread.</summary>
    public Action<Job>? Started { get; init; }

    /// <summary>Called after each job, by one thread at a time.</summary>
    public required Action<Job> Finished { get; init; }

    /// <param name="jobs">The jobs to do, in order of their series.</param>
    /// <param name="cancellation">Ends the wait at once, even for a plugin that ignores it.</param>
    public void Run(IEnumerable<Job> jobs, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        bool fewJobs = !jobs.Where(job => job.Model is not null).Skip(JobsPerThread * threads).Any();
        var workers = new Workers(fewJobs ? threads : 1, stop.Token);
        IEnumerator<SeriesJob> queue = WithSeries(study, jobs).GetEnumerator();

        SeriesJob? Take()
        {
            lock (queue)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                return queue.MoveNext() ? queue.Current : null;
            }
        }

        void Work()
        {
            // Plugins write numbers into their messages, which must not depend on the caller's locale.
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            while (Take() is var (job, series, cache))
            {
                var trainer = new Trainer(series.Value, study.File.Seed, workers) { Cache = cache };
                Started?.Invoke(job);
                JobResult result = JobRunner.Run(study, job, trainer);

                // A plugin may have turned the signal to stop into a failure, which must not be kept as its result.
                workers.Cancellation.ThrowIfCancellationRequested();
                journal.Append(job.Index, result);
                lock (queue)
                {
                    Finished(job);
                }
            }
        }

        List<Task> running =
        [
            .. Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(
                Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)),
        ];
        try
        {
            while (running.Count > 0)
            {
                Task done = running[Task.WaitAny([.. running], cancellation)];
                cancellation.ThrowIfCancellationRequested();
                running.Remove(done);
                if (done.Exception?.InnerException is { } fault)
                {
                    ExceptionDispatchInfo.Throw(fault);
                }
            }
        }
        finally
        {
            stop.Cancel();
        }
    }

    // The jobs of a series share one copy of it and one cache, which are let go with the last of them.
    private static IEnumerable<SeriesJob> WithSeries(StudyPlan study, IEnumerable<Job> jobs)
    {
        SeriesJob? current = null;
        foreach (Job job in jobs)
        {
            yield return current = current?.Job.Series == job.Series
                ? current with { Job = job }
                : new SeriesJob(job, new(() => study.Series.Get(job.Series)), new FitCache(study));
        }
    }

    private sealed record SeriesJob(Job Job, Lazy<TimeSeries> Series, FitCache Cache);
}
