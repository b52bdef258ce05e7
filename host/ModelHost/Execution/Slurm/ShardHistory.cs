namespace ModelHost.Execution.Slurm;

/// <summary>What a submitter has seen of each shard: how often it was queued, and whether it is lost.</summary>
internal sealed class ShardHistory
{
    // NFS may show a file's old size, or a folder without its new files, for a minute.
    private static readonly TimeSpan CacheLifetime = TimeSpan.FromSeconds(75);

    private readonly Dictionary<int, int> attempts = [];
    private readonly HashSet<int> seenInQueue = [];
    private readonly Dictionary<int, TimeSpan> lostFrom = [];

    public int Attempts(int shard) => attempts.GetValueOrDefault(shard);

    public void Submitted(IReadOnlyCollection<int> shards)
    {
        foreach (int shard in shards)
        {
            attempts[shard] = Attempts(shard) + 1;
        }

        InQueue(shards);
    }

    public void InQueue(IReadOnlyCollection<int> shards)
    {
        seenInQueue.UnionWith(shards);
        Reconsider(shards);
    }

    /// <summary>Forgets that these shards were lost, since they may have run again.</summary>
    public void Reconsider(IEnumerable<int> shards)
    {
        foreach (int shard in shards)
        {
            lostFrom.Remove(shard);
        }
    }

    /// <summary>Leaves out the shards that may have finished, and whose journals may yet show it.</summary>
    /// <param name="idle">The shards that are not in the queue, and seem to have jobs left.</param>
    /// <param name="now">A time from before the journals were read.</param>
    /// <param name="askStates">Asks Slurm how each shard's tasks ended.</param>
    public int[] Lost(int[] idle, TimeSpan now, Func<ILookup<int, string>> askStates)
    {
        ILookup<int, string>? states = null;
        foreach (int shard in idle.Where(shard => !lostFrom.ContainsKey(shard)))
        {
            states ??= askStates();
            bool hasJustLeft = seenInQueue.Remove(shard);
            bool mayHaveFinished = states.Contains(shard) ? states[shard].Contains("COMPLETED") : hasJustLeft;
            lostFrom[shard] = mayHaveFinished ? now + CacheLifetime : now;
        }

        return [.. idle.Where(shard => lostFrom[shard] <= now)];
    }
}
