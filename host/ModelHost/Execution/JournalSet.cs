namespace ModelHost.Execution;

/// <summary>The journals in a folder. However many there are, one at a time is open for reading.</summary>
internal sealed class JournalSet(string folder) : IDisposable
{
    private const string Extension = ".journal";

    private readonly Dictionary<string, Journal> journals = [];
    private readonly Dictionary<int, Journal> holders = [];
    private Journal? reading;

    /// <summary>Whether any job is finished.</summary>
    public bool HasJobs => holders.Count > 0;

    /// <summary>The number of shards that the journals with jobs in them were written for, if any was.</summary>
    public int? ShardCount => journals.Values
        .Where(journal => journal.End > 0)
        .Max(journal => Shard.CountIn(Path.GetFileNameWithoutExtension(journal.Path)));

    /// <summary>A journal by its name, with the jobs that it holds so far taken in.</summary>
    public Journal Named(string name) => Refreshed(Path.Combine(folder, name + Extension));

    /// <summary>Takes in the jobs that any process has finished so far.</summary>
    public void Refresh()
    {
        string[] paths = Directory.Exists(folder) ? Directory.GetFiles(folder, $"*{Extension}") : [];
        foreach (string path in paths.Order(StringComparer.Ordinal))
        {
            Refreshed(path);
        }
    }

    /// <summary>Whether a job was finished when its journal was last refreshed.</summary>
    public bool Has(Job job) => holders.ContainsKey(job.Index);

    /// <summary>Reads a finished job. Its parts must be copied before the next is read.</summary>
    public JobResult Read(Job job)
    {
        if (reading != holders[job.Index])
        {
            reading?.Close();
            reading = holders[job.Index];
        }

        return reading.Read(job.Index);
    }

    /// <summary>Closes and forgets every journal.</summary>
    public void Clear()
    {
        journals.Values.ToList().ForEach(journal => journal.Dispose());
        journals.Clear();
        holders.Clear();
    }

    public void Dispose() => Clear();

    private Journal Refreshed(string path)
    {
        Journal journal = journals[path] = journals.GetValueOrDefault(path) ?? new Journal(path);
        journal.Refresh();
        foreach (int job in journal.Jobs)
        {
            holders.TryAdd(job, journal);
        }

        return journal;
    }
}
