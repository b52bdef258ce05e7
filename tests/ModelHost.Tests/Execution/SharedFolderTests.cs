using ModelHost.Execution;

namespace ModelHost.Tests.Execution;

/// <summary>What a network file system demands of locks and journals.</summary>
public sealed class SharedFolderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true, '2')]
    [InlineData(false, '0')]
    public void A_lock_file_is_open_in_the_way_that_NFS_needs_to_grant_it(bool exclusive, char access)
    {
        using WorkFolder work = WorkFolder.Open(folder.Root, exclusive);

        // The last octal digit of the flags is O_RDONLY (0), O_WRONLY (1) or O_RDWR (2).
        string[] facts = File.ReadAllLines($"/proc/self/fdinfo/{Assert.Single(OpenFiles()).Name}");
        Assert.Equal(access, facts.First(line => line.StartsWith("flags", StringComparison.Ordinal))[^1]);
        Assert.Null(work.LockFault);
        Assert.Throws<InputException>(() => WorkFolder.Open(folder.Root, exclusive: true));
    }

    // If it took the lock, a shard that started at that moment would be turned away.
    [Fact]
    public void A_local_run_leaves_a_submitted_folder_without_touching_its_lock()
    {
        using var lab = new Lab();
        lab.Data(Lab.Arx(40).Y);
        lab.Write("out/.modelhost/unfinished/submission", "");

        InputException refusal = Assert.Throws<InputException>(
            () => lab.Run("data: {file: data.csv, target: y}\nmodels: {m: {fitter: linear, order: 1}}"));

        Assert.Contains("a run on a cluster is writing here", refusal.Message);
        Assert.False(File.Exists(lab.PathOf("out/.modelhost/lock")));
    }

    [Fact]
    public void A_journal_is_opened_anew_to_find_what_was_added()
    {
        using var journals = new JournalSet(folder.Root);
        Write("shard.journal", 0);
        journals.Refresh();
        journals.Read(JobAt(0));

        // A handle on the file that is replaced keeps its old size, as one on NFS may.
        Write("longer", 0, 1);
        File.Move(folder.PathOf("longer"), folder.PathOf("shard.journal"), overwrite: true);
        journals.Refresh();

        Assert.Equal("1", journals.Read(JobAt(1)).SeriesName);
    }

    [Fact]
    public void A_thousand_journals_are_read_with_one_open_file()
    {
        int[] shards = [.. Enumerable.Range(0, 1000)];
        Array.ForEach(shards, shard => Write($"{shard}.journal", shard, 1000 + shard));
        using var journals = new JournalSet(folder.Root);

        journals.Refresh();
        Assert.Empty(OpenFiles());
        Assert.All(Enumerable.Range(0, 2000), job => Assert.Equal($"{job}", journals.Read(JobAt(job)).SeriesName));
        Assert.Single(OpenFiles());
    }

    private static Job JobAt(int index) => new(index, 0, null, null);

    private void Write(string file, params int[] jobs)
    {
        using var journal = new Journal(folder.PathOf(file));
        journal.OpenToAppend();
        Array.ForEach(jobs, job => journal.Append(job, new JobResult { SeriesName = $"{job}" }));
    }

    private FileInfo[] OpenFiles()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This looks into /proc.");
        return
        [
            .. new DirectoryInfo("/proc/self/fd").GetFiles()
                .Where(link => link.LinkTarget?.StartsWith(folder.Root, StringComparison.Ordinal) == true),
        ];
    }
}
