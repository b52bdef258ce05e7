using ModelHost.Evaluation;
using ModelHost.Studies;

namespace ModelHost.Execution.Isolation;

/// <summary>
/// Has child processes do a run's jobs, so that a plugin which ends its process costs no more than one that throws.
/// </summary>
/// <remarks>
/// When a child dies, each job that was under way is tried alone, in a child that reports every plugin call. If that
/// one dies too, its last call is the guilty one, and the job is done again with that call failing.
/// </remarks>
internal sealed class Supervisor(StudyPlan study, RunIdentity identity, Journal journal, RunOptions options)
{
    private readonly Queue<Job> suspects = [];
    private readonly List<FatalCall> fatalCalls = [];

    /// <summary>Called after each job.</summary>
    public required Action<Job> Finished { get; init; }

    /// <summary>Whether a child could read the study's data again, which it cannot from a pipe.</summary>
    public static bool CanReadAgain(StudyPlan study)
    {
        if (study.Series.Input is not var (name, _))
        {
            return true;
        }

        var file = new FileInfo(Path.Combine(Path.GetDirectoryName(study.Path) ?? "", name.Replace('\\', '/')));
        return name != "-"
            && file.FullName.Split('/') is not (["", "dev", "stdin" or "fd", ..] or ["", "proc", ..])
            && file is { Exists: true, Length: > 0 };
    }

    public void Run(IEnumerable<Job> jobs, CancellationToken cancellation)
    {
        var left = new SortedDictionary<int, Job>(jobs.ToDictionary(job => job.Index));
        while (left.Count > 0)
        {
            int before = left.Count;
            Job? alone = suspects.TryDequeue(out Job? suspect) ? suspect : null;
            ChildDeath? death = RunChild(left, alone, cancellation);
            cancellation.ThrowIfCancellationRequested();
            Job[] underWay = [.. (death?.Jobs ?? []).Where(left.ContainsKey).Select(index => left[index])];
            if (death is null || (underWay.Length == 0 && left.Count < before))
            {
                continue;
            }

            if (alone is null && underWay.Length > 0)
            {
                Array.ForEach(underWay, suspects.Enqueue);
            }
            else
            {
                Convict(alone, death, left.Values);
            }
        }
    }

    private void Convict(Job? job, ChildDeath death, IEnumerable<Job> left)
    {
        bool isTheSystems = death.IsOfMemory && job?.Choices(study).Any(choice => choice.IsOutside) != true;
        if (job is null || death.Call is null || isTheSystems)
        {
            throw death.IsOfMemory
                ? new InsufficientMemoryException(SystemFaults.OutOfMemory(job?.Where ?? ""))
                : new IOException($"The run's child {death.Cause}, outside any model or test.");
        }

        if (fatalCalls.Count == 0)
        {
            options.Log?.Invoke($"the {death.Call.Action}{job.Where} {death.Cause}. The other jobs go on");
        }

        fatalCalls.Add(new FatalCall(job.Index, death.Call, death.Cause));

        // The model's next job is likely to do the same, and trying it alone at once spares the others a restart.
        HashSet<int> known = [.. fatalCalls.Select(fatal => fatal.Job), .. suspects.Select(other => other.Index)];
        if (left.FirstOrDefault(next => next.Model?.Name == job.Model?.Name && !known.Contains(next.Index)) is { } next)
        {
            suspects.Enqueue(next);
        }
    }

    // Takes the jobs that get finished out of those that are left. Gives null unless the child died.
    private ChildDeath? RunChild(SortedDictionary<int, Job> left, Job? alone, CancellationToken cancellation)
    {
        void Finish(int index)
        {
            if (left.Remove(index, out Job? job))
            {
                Finished(job);
            }
        }

        ChildDeath? death;
        using (var child = new ChildProcess(options.ChildCommand!, Assign(left, alone)))
        {
            death = Follow(child, Finish, cancellation);
        }

        journal.Refresh().ForEach(Finish);
        return death;
    }

    private ChildAssignment Assign(SortedDictionary<int, Job> left, Job? alone) => new()
    {
        StudyPath = study.Path,
        StudyText = study.Text,
        Settings = study.Settings,
        Identity = identity.ToString(),
        JournalPath = journal.Path,
        JournalEnd = journal.End,
        Jobs = alone is null ? [.. left.Keys] : [alone.Index],
        Threads = alone is null ? options.Threads : 1,
        ReportsCalls = alone is not null,
        FatalCalls = [.. fatalCalls.Where(fatal => left.ContainsKey(fatal.Job))],
    };

    private static ChildDeath? Follow(ChildProcess child, Action<int> finish, CancellationToken cancellation)
    {
        SortedSet<int> underWay = [];
        PluginCall? call = null;
        foreach (ChildEvent news in child.Events(cancellation))
        {
            switch (news.Kind)
            {
                case ChildEventKind.JobStarted:
                    underWay.Add(news.Job);
                    break;
                case ChildEventKind.JobFinished:
                    underWay.Remove(news.Job);
                    finish(news.Job);
                    break;
                case ChildEventKind.InCall:
                    call = news.Call;
                    break;
                case ChildEventKind.Done:
                    child.Finish();

                    // No crash followed, so these lines were a plugin's own.
                    child.Crash.Lines.ToList().ForEach(Console.Error.WriteLine);
                    return null;
                case ChildEventKind.OutOfMemory:
                    return new ChildDeath(underWay, call, "ran out of memory", IsOfMemory: true);
                case ChildEventKind.Interrupted:
                    throw new OperationCanceledException();
                case ChildEventKind.BadInput:
                    throw new InputException(default(Place), news.Text);
                default:
                    throw new IOException(news.Text);
            }
        }

        int exitCode = child.Finish();
        return new ChildDeath(underWay, call, child.Crash.Cause(exitCode), CrashReport.IsKill(exitCode));
    }

    /// <summary>The jobs that were under way when a child died, and the call that it was in, if it said.</summary>
    private sealed record ChildDeath(IReadOnlyCollection<int> Jobs, PluginCall? Call, string Cause, bool IsOfMemory);
}
