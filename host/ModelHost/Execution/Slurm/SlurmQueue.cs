namespace ModelHost.Execution.Slurm;

/// <summary>
/// The tasks of one run in Slurm's queue. They are found by a unique job name, which is known before the first is
/// submitted and stays valid after Slurm has forgotten their ids.
/// </summary>
internal sealed class SlurmQueue(ICluster cluster, SlurmOptions slurm)
{
    // What sbatch says of a request that can never succeed. Any other failure may pass.
    private static readonly string[] Refusals =
    [
        "invalid", "unrecognized option", "is ambiguous", "requires an argument", "unable to open file",
        "configuration is not available", "can not be satisfied", "permission denied", "not permitted",
        "no partition specified", "more processors requested",
    ];

    /// <summary>The clusters among which sbatch will choose. An empty name is the local one.</summary>
    public IEnumerable<string> RequestedClusters()
    {
        string names = cluster.Variables.GetValueOrDefault("SBATCH_CLUSTERS", "");
        foreach ((int index, string argument) in slurm.Arguments.Index())
        {
            names = argument.Split('=', 2) switch
            {
                ["--clusters" or "--cluster", string value] => value,
                ["--clusters" or "--cluster" or "-M"] => slurm.Arguments.ElementAtOrDefault(index + 1) ?? "",
                [['-', 'M', .. string value]] => value,
                _ => names,
            };
        }

        return names.Split(',', StringSplitOptions.TrimEntries);
    }

    /// <summary>Calls sbatch once.</summary>
    /// <returns>The array's job id, and its cluster unless that is the local one.</returns>
    /// <exception cref="InputException">Slurm refused the request itself.</exception>
    /// <exception cref="IOException">The call failed, and the array may or may not be queued.</exception>
    public (string Id, string Cluster) Submit(Submission submission, string script, IEnumerable<int> shards)
    {
        string[] arguments =
        [
            "--output=/dev/null",
            $"--cpus-per-task={slurm.ThreadsPerShard}",
            .. slurm.Arguments,
            "--parsable",
            $"--job-name={submission.Name}",
            $"--array={string.Join(',', shards)}",
            script,
        ];
        try
        {
            string[] answer = LinesOf(cluster.Call("sbatch", arguments)).LastOrDefault("").Split(';');
            return (answer[0], answer.ElementAtOrDefault(1) ?? "");
        }
        catch (IOException fault)
            when (Refusals.Any(words => fault.Message.Contains(words, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(default(Place), fault.Message);
        }
    }

    /// <summary>The shards that are waiting, running or ending.</summary>
    public HashSet<int> Active(Submission submission) => [.. List(submission, "%K").Select(task => task.Shard)];

    /// <summary>The states of each shard's tasks, such as TIMEOUT, as far as Slurm remembers.</summary>
    public ILookup<int, string> States(Submission submission) =>
        List(submission, "%K %T", "--states=all").ToLookup(task => task.Shard, task => task.State);

    public void Cancel(Submission submission) => CallOnEachCluster(submission, "scancel", []);

    private static string[] LinesOf(string output) =>
        output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private IEnumerable<(int Shard, string State)> List(Submission submission, string format, params string[] more)
    {
        string[] arguments = ["--noheader", "--array", "--all", $"--format={format}", .. more];
        foreach (string[] words in CallOnEachCluster(submission, "squeue", arguments).Select(line => line.Split(' ')))
        {
            // With --clusters, a line that names the cluster comes first.
            if (int.TryParse(words[0], out int shard))
            {
                yield return (shard, words[^1]);
            }
        }
    }

    private List<string> CallOnEachCluster(Submission submission, string program, string[] arguments)
    {
        List<string> lines = [];
        foreach (string name in submission.Clusters)
        {
            string[] where = name == "" ? [] : [$"--clusters={name}"];
            lines.AddRange(LinesOf(CallPatiently(program, [.. where, $"--name={submission.Name}", .. arguments])));
        }

        return lines;
    }

    // A busy controller drops a request now and then, and one that fails over answers none for minutes.
    private string CallPatiently(string program, string[] arguments)
    {
        var backOff = new BackOff(cluster, slurm);
        while (true)
        {
            try
            {
                return cluster.Call(program, arguments);
            }
            catch (IOException fault)
            {
                backOff.After(fault);
            }
        }
    }
}
