using System.Globalization;
using ModelHost.Execution.Slurm;

namespace ModelHost.Tests.Execution;

/// <summary>A Slurm with a clock of its own, whose tasks each end ten seconds after they were submitted.</summary>
/// <param name="runShard">Does a shard's work, and gives the state in which its task ends.</param>
internal sealed class MockCluster(Func<int, string> runShard) : ICluster
{
    private readonly List<MockTask> tasks = [];

    public TimeSpan Now { get; private set; }

    public Dictionary<string, string> Environment { get; } = [];

    public IReadOnlyDictionary<string, string> Variables => Environment;

    /// <summary>Every call so far, with its time.</summary>
    public List<(TimeSpan Time, string Program, IReadOnlyList<string> Arguments)> Calls { get; } = [];

    /// <summary>Gives the error with which a program fails before it does anything, or null.</summary>
    public Func<string, string> Fault { get; set; } = _ => null;

    /// <summary>How many calls of sbatch queue their array, and then time out all the same.</summary>
    public int LostAnswers { get; set; }

    /// <summary>Called whenever time has passed.</summary>
    public Action Tick { get; set; } = () => { };

    /// <summary>The shard of each task that was ever queued.</summary>
    public IEnumerable<int> Queued => tasks.Select(task => task.Shard);

    public string Call(string program, IReadOnlyList<string> arguments)
    {
        Calls.Add((Now, program, arguments));
        if (Fault(program) is { } fault)
        {
            throw new IOException($"{program} failed: {fault}");
        }

        string ValueOf(string option) => arguments.Select(argument => argument.Split('=', 2))
            .LastOrDefault(pair => pair[0] == option)?[1];
        if (program == "sbatch")
        {
            string clusters = ValueOf("--clusters") ?? Environment.GetValueOrDefault("SBATCH_CLUSTERS");
            return Submit(ValueOf("--job-name"), ValueOf("--array"), clusters?.Split(',')[^1]);
        }

        string cluster = ValueOf("--clusters");
        List<MockTask> listed = tasks.FindAll(task => task.Name == ValueOf("--name") && task.Cluster == cluster
            && (task.IsRunning || ValueOf("--states") == "all"));
        if (program == "scancel")
        {
            listed.ForEach(task => task.State = "CANCELLED");
            return "";
        }

        return (cluster is null ? "" : $"CLUSTER: {cluster}\n") + string.Concat(
            listed.Select(task => ValueOf("--format").Replace("%K", $"{task.Shard}").Replace("%T", task.State) + "\n"));
    }

    public void Pause(TimeSpan pause)
    {
        Now += pause;
        Assert.True(Now < TimeSpan.FromHours(1), "The submitter never ends.");
        tasks.FindAll(task => task.IsRunning && task.End <= Now).ForEach(task => task.State = runShard(task.Shard));
        Tick();
    }

    private string Submit(string name, string array, string cluster)
    {
        tasks.AddRange(array.Split(',').Select(shard => new MockTask(
            name, cluster, int.Parse(shard, CultureInfo.InvariantCulture), Now + TimeSpan.FromSeconds(10))));
        return LostAnswers-- > 0 ? throw new IOException("sbatch failed: Socket timed out on send/recv operation")
            : cluster is null ? "7\n"
            : $"7;{cluster}\n";
    }

    private sealed record MockTask(string Name, string Cluster, int Shard, TimeSpan End)
    {
        public string State { get; set; } = "RUNNING";

        public bool IsRunning => State == "RUNNING";
    }
}
