using ModelHost.Results;

namespace ModelHost.Execution;

/// <summary>
/// The hidden folder beside the results where a run keeps its journals until it is whole. Resuming, sharding and
/// Slurm all work through it, and its lock keeps two runs apart.
/// </summary>
internal sealed class WorkFolder : IDisposable
{
    private readonly List<FileLock> held = [];
    private bool isExclusive;

    private WorkFolder(string results)
    {
        Results = results;
        Root = RootOf(results);
        Journals = new JournalSet(Unfinished);
    }

    public string Results { get; }

    public string Root { get; }

    public JournalSet Journals { get; }

    /// <summary>Why other runs are not kept out, on a file system that grants no locks.</summary>
    public string? LockFault => held[0].Fault;

    /// <summary>Where finished tables wait until all of them are there.</summary>
    public string Staging => Path.Combine(Root, "staging");

    /// <summary>Journals, the identity and whatever else belongs to the unfinished run.</summary>
    public string Unfinished => UnfinishedOf(Results);

    /// <summary>Present while jobs may be queued on a cluster, when no process holds the lock.</summary>
    public string Submission => SubmissionOf(Results);

    private string IdentityPath => Path.Combine(Unfinished, "identity");

    /// <summary>Where the work folder of some results is, whether or not it exists.</summary>
    public static string RootOf(string results) => Path.GetFullPath(Path.Combine(results, ".modelhost"));

    /// <summary>Where its <see cref="Submission"/> is, which may be looked for without the lock.</summary>
    public static string SubmissionOf(string results) => Path.Combine(UnfinishedOf(results), "submission");

    /// <summary>Opens the folder alone, or together with other shards of one run.</summary>
    /// <exception cref="InputException">Another run has it.</exception>
    public static WorkFolder Open(string results, bool exclusive)
    {
        if (File.Exists(results))
        {
            throw new InputException(new Place(results), "this is a file, and the results need a folder");
        }

        var folder = new WorkFolder(results) { isExclusive = exclusive };
        Directory.CreateDirectory(folder.Root);
        folder.Lock("lock", exclusive, "another run is writing to this folder. Wait for it, or choose another --out");
        return folder;
    }

    /// <summary>Takes up the unfinished run, or starts one if there is none.</summary>
    /// <exception cref="InputException">The unfinished run has another study, data or plugins.</exception>
    public void Join(RunIdentity identity)
    {
        Directory.CreateDirectory(Unfinished);
        if (!File.Exists(IdentityPath))
        {
            // Shards may start at the same moment. The first to finish writing sets the identity.
            string draft = $"{IdentityPath}.{Guid.NewGuid():N}";
            File.WriteAllText(draft, identity.ToString());
            try
            {
                File.Move(draft, IdentityPath, overwrite: false);
            }
            catch (IOException) when (File.Exists(IdentityPath))
            {
                File.Delete(draft);
            }
        }

        if (identity.ChangesSince(File.ReadAllText(IdentityPath)) is { Count: > 0 } changes)
        {
            throw new InputException(
                new Place(Results),
                $"the unfinished run here began with other versions of: {string.Join(", ", changes)}. "
                + "Restore them to continue it, or discard its jobs with `modelhost cancel` on this folder");
        }
    }

    /// <summary>Takes a role, such as a shard's, that only one of the processes sharing the folder may have.</summary>
    public void Claim(string role)
    {
        if (!isExclusive)
        {
            Lock(Path.Combine(Unfinished, $"{role}.lock"), exclusive: true, $"{role} is already running here");
        }
    }

    /// <summary>Throws away the unfinished run.</summary>
    public void Discard()
    {
        Journals.Clear();
        var trash = new Trash(Root);
        if (Directory.Exists(Unfinished))
        {
            // Moved first, so that a kill cannot leave journals without their identity.
            Directory.Move(Unfinished, trash.NewPlace());
        }

        trash.Empty();
    }

    public void Dispose()
    {
        Journals.Dispose();
        held.ForEach(fileLock => fileLock.Dispose());
    }

    private static string UnfinishedOf(string results) => Path.Combine(RootOf(results), "unfinished");

    private void Lock(string name, bool exclusive, string refusal) => held.Add(
        FileLock.TryTake(Path.Combine(Root, name), exclusive) ?? throw new InputException(new Place(Results), refusal));
}
