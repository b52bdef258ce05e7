using System.Text;
using System.Text.Json;
using ModelHost.Evaluation;
using ModelHost.Plugins;
using ModelHost.Studies;

namespace ModelHost.Execution.Isolation;

/// <summary>The child's side: it reads the study again, and appends the jobs that it is given to a journal.</summary>
internal sealed class ChildJobs(ChildAssignment assignment, Stream parent)
{
    private readonly ILookup<int, FatalCall> fatalCalls = assignment.FatalCalls.ToLookup(fatal => fatal.Job);
    private volatile bool hasOverrun;

    public static void Serve(PluginSource plugins, CancellationToken cancellation)
    {
        var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        ChildAssignment assignment = ReadAssignment(input);
        ProcessGroup.Lead();

        // The parent holds this pipe open for as long as it lives.
        var lifeline = new Thread(() =>
        {
            input.ReadToEnd();
            ProcessGroup.KillOwn();
        });
        lifeline.IsBackground = true;
        lifeline.Start();

        var child = new ChildJobs(assignment, Console.OpenStandardError());
        child.Tell(child.Run(plugins, cancellation));
    }

    private static ChildAssignment ReadAssignment(StreamReader input)
    {
        try
        {
            string line = Console.IsInputRedirected ? input.ReadLine() ?? "" : "";
            return JsonSerializer.Deserialize(line, ChildJson.Default.ChildAssignment) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(default(Place), "only a run starts this command, as its child process");
        }
    }

    private ChildEvent Run(PluginSource plugins, CancellationToken cancellation)
    {
        try
        {
            var reader = new StudyReader(plugins);
            RunJobs(
                reader.Read(assignment.StudyPath, assignment.StudyText, assignment.Settings, cancellation),
                cancellation);
            return new ChildEvent(ChildEventKind.Done);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return new ChildEvent(ChildEventKind.Interrupted);
        }
        catch (InputException fault)
        {
            return new ChildEvent(ChildEventKind.BadInput, Text: fault.Message);
        }
        catch (Exception fault) when (SystemFaults.Describe(fault) is { } sentence)
        {
            bool isMemory = SystemFaults.LackOfMemory(fault) is not null;
            return new ChildEvent(isMemory ? ChildEventKind.OutOfMemory : ChildEventKind.SystemFault, Text: sentence);
        }
    }

    private void RunJobs(StudyPlan study, CancellationToken cancellation)
    {
        if (new RunIdentity(study).ChangesSince(assignment.Identity) is { Count: > 0 } changes)
        {
            throw new InputException(
                new Place(study.Path),
                $"these changed during the run: {string.Join(", ", changes)}. Start it again");
        }

        HashSet<int> assigned = [.. assignment.Jobs];
        using var journal = new Journal(assignment.JournalPath, assignment.JournalEnd);
        journal.OpenToAppend();

        // Only the end of this process stops a call that overran, and the processes that it started. So the jobs
        // under way are finished, and the rest are left to a new child.
        var scheduler = new Scheduler(study, journal, assignment.Threads)
        {
            Started = job =>
            {
                PluginCall.WatchWith(new JobWatcher(this, job.Index));
                Tell(new ChildEvent(ChildEventKind.JobStarted, job.Index));
            },
            Finished = job => Tell(new ChildEvent(ChildEventKind.JobFinished, job.Index)),
        };
        scheduler.Run(
            Job.All(study).Where(job => assigned.Contains(job.Index)).TakeWhile(_ => !hasOverrun), cancellation);
    }

    private void Tell(ChildEvent news)
    {
        byte[] line = Encoding.UTF8.GetBytes(news.ToLine());
        lock (parent)
        {
            parent.Write(line);
        }
    }

    private void TellCall(int job, PluginCall? call)
    {
        if (assignment.ReportsCalls)
        {
            Tell(new ChildEvent(ChildEventKind.InCall, job, call));
        }
    }

    private sealed class JobWatcher(ChildJobs child, int job) : IPluginCallWatcher
    {
        // Calls are reported only when a job has one thread, and then they nest.
        private PluginCall? current;

        public T Around<T>(PluginCall call, Func<T> run)
        {
            if (child.fatalCalls[job].FirstOrDefault(fatal => fatal.Call == call) is { } known)
            {
                throw new ModelException($"the {call.Action} {known.Cause}");
            }

            PluginCall? outer = current;
            child.TellCall(job, current = call);
            try
            {
                T result = run();
                child.TellCall(job, current = outer);
                return result;
            }
            catch (Exception fault) when (SystemFaults.LackOfMemory(fault) is null)
            {
                // A lack of memory ends the child, and so leaves the call that met it as the last one reported.
                child.TellCall(job, current = outer);
                throw;
            }
        }

        public void Overran() => child.hasOverrun = true;
    }
}
