using System.Runtime.CompilerServices;

namespace ModelHost.Plugins.Scripts;

/// <summary>
/// The interpreters of one script: as many as there have been calls at once. A call names its subject, such as a model,
/// by the request that makes it. Any interpreter can so make it again, and which one serves changes no figure.
/// </summary>
/// <param name="script">The script.</param>
/// <param name="version">The interpreter's name and version.</param>
/// <param name="packages">Those that the script loads only when it is called.</param>
internal sealed class InterpreterPool(Script script, string version, string[] packages) : IPluginRuntime
{
    // The longest idle come first.
    private readonly List<Worker> idle = [];

    // A script that fails as it loads would fail again, and an interpreter is slow to start.
    private ModelException? loadFault;

    public Script Script => script;

    public string Version => version;

    public void Start()
    {
        ScriptReply reply = Call(subject: null, new ScriptRequest(ScriptOperation.Missing, Seed: 0, packages, []));
        string missing = string.Join(", ", ScriptValue.Read(reply, script.Language, script.FileName).Texts);
        if (missing != "")
        {
            Stop();
            throw new ModelException($"{script.FileName} uses packages that are not installed in {version}: {missing}");
        }
    }

    public void Stop()
    {
        Worker[] stopped;
        lock (idle)
        {
            (stopped, loadFault) = ([.. idle], null);
            idle.Clear();
        }

        Interpreter.Stop(stopped.Select(worker => worker.Interpreter));
    }

    /// <exception cref="ModelException">The script failed, or its interpreter did.</exception>
    public ScriptReply Call(ScriptRequest? subject, ScriptRequest request)
    {
        Worker worker = Take(subject);
        try
        {
            int slot = subject is null
                ? 0
                : worker.SlotOf(subject) ?? worker.Admit(subject, free => Ask(worker, subject, free));
            return Ask(worker, request, slot);
        }
        finally
        {
            Return(worker);
        }
    }

    private ScriptReply Ask(Worker worker, ScriptRequest request, int slot)
    {
        if (request.Operation != ScriptOperation.Missing)
        {
            CallLog.Count(function: request.Words[0], script.FileName);
        }

        ScriptReply reply = worker.Interpreter.Ask(request, slot);
        return reply.Failed ? throw script.Failure(reply) : reply;
    }

    // A thread keeps to its own interpreter, so as not to take one from under another thread's model.
    private Worker Take(ScriptRequest? subject)
    {
        lock (idle)
        {
            idle.RemoveAll(worker => !worker.Interpreter.IsAlive);
            Worker? found = idle.MaxBy(worker =>
                (subject is not null && worker.Holds(subject), worker.LastThread == Thread.CurrentThread));
            if (found is not null)
            {
                idle.Remove(found);
                return found;
            }
        }

        try
        {
            return loadFault is null
                ? new Worker(StartUpTime.Spend(script.Start))
                : throw new ModelException(loadFault.Message);
        }
        catch (ModelException fault)
        {
            loadFault = fault;
            throw;
        }
    }

    private void Return(Worker worker)
    {
        worker.LastThread = Thread.CurrentThread;
        lock (idle)
        {
            idle.Add(worker);
        }
    }

    /// <summary>An interpreter and the subjects in its slots, of which the least recently used gives way.</summary>
    private sealed class Worker(Interpreter interpreter)
    {
        // Enough for a model and the refits of its cross-validation. A forest is large, so more are added only when a
        // subject that gave way is wanted again.
        private const int FirstSlots = 8;

        private readonly List<(ScriptRequest? Subject, long Used)> slots = [.. new (ScriptRequest?, long)[FirstSlots]];
        private readonly ConditionalWeakTable<ScriptRequest, object?> seen = [];
        private long clock;

        public Interpreter Interpreter => interpreter;

        public Thread? LastThread { get; set; }

        public bool Holds(ScriptRequest subject) => IndexOf(subject) >= 0;

        public int? SlotOf(ScriptRequest subject)
        {
            int slot = IndexOf(subject);
            if (slot < 0)
            {
                return null;
            }

            slots[slot] = (subject, ++clock);
            return slot;
        }

        public int Admit(ScriptRequest subject, Action<int> make)
        {
            if (seen.TryGetValue(subject, out _))
            {
                slots.Add(default);
            }

            int slot = slots.Index().MinBy(one => one.Item.Used).Index;
            slots[slot] = default;
            make(slot);
            slots[slot] = (subject, ++clock);
            seen.AddOrUpdate(subject, null);
            return slot;
        }

        private int IndexOf(ScriptRequest subject) => slots.FindIndex(slot => ReferenceEquals(slot.Subject, subject));
    }
}
