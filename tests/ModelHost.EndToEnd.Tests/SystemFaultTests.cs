using System.Runtime.Intrinsics.X86;

namespace ModelHost.EndToEnd.Tests;

/// <summary>The tool on a system that sets it limits.</summary>
public sealed class SystemFaultTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public SystemFaultTests() => folder.Write("study.yaml", """
        data: {simulate: {length: 100, equations: {y: "normal(0, 1)"}}}
        models: {ar: {fitter: linear, order: 1}}
        """);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("data.simulate.length=9000000", "Memory ran out.")]
    [InlineData("data.simulate.length=1000000", "Memory ran out in model ar.")]
    public void Running_out_of_memory_is_a_sentence_and_exit_code_3(string setting, string sentence)
    {
        ToolResult result = Shell($"DOTNET_GCHeapHardLimit=0x4000000 \"$@\" --threads 1 --set {setting}");

        Assert.StartsWith(sentence, result.Expect(3).Errors.Trim().Split('\n')[^1]);
    }

    [Fact]
    public void Passing_the_file_size_limit_is_a_sentence_and_exit_code_3()
    {
        ToolResult result = Shell("ulimit -f 40000; \"$@\" --set data.simulate.length=800000");

        Assert.StartsWith("A file grew past the size", result.Expect(3).Errors.Trim().Split('\n')[^1]);
    }

    [Fact]
    public void A_file_that_cannot_be_replaced_is_named_and_the_new_work_is_kept()
    {
        Shell("\"$@\"").Expect(0);
        var earlier = ResultTable.Files(folder.PathOf("out"));

        // A file that is a mount point cannot be renamed, like one that Excel has open on Windows.
        const string Hold = "unshare -rm sh -c 'mount --bind out/models.csv out/models.csv && \"$@\"' sh";
        Assert.SkipUnless(Shell($"{Hold} true").ExitCode == 0, "This user cannot mount a file.");
        ToolResult held = Shell($"{Hold} \"$@\" --set seed=2").Expect(3);

        Assert.Contains("out/models.csv cannot be replaced", held.Errors);
        Assert.Equal(earlier, ResultTable.Files(folder.PathOf("out")));
        Assert.StartsWith("study: 2 of 2 jobs", Shell("\"$@\" --set seed=2 --resume").Expect(0).Errors);
        Assert.NotEqual(earlier, ResultTable.Files(folder.PathOf("out")));
    }

    [Theory]
    [InlineData("(how & LOCK_EX) && (fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY", 2, "another run is writing")]
    [InlineData("1", 0, "grants no locks")]
    public void A_file_system_that_refuses_locks_lets_no_second_run_in_unnoticed(string refuses, int code, string words)
    {
        folder.Write("out/.modelhost/lock", "");
        folder.Write("nfs.c", $$"""
            #include <errno.h>
            #include <fcntl.h>
            #include <sys/file.h>
            #include <sys/syscall.h>
            #include <unistd.h>

            int flock(int file, int how) { return {{refuses}} ? (errno = ENOLCK, -1) : syscall(SYS_flock, file, how); }
            """);
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Shell("cc -shared -fPIC nfs.c -o nfs.so").ExitCode == 0,
            "The mock of NFS needs Linux and a C compiler.");

        ToolResult second = Shell("flock out/.modelhost/lock env LD_PRELOAD=./nfs.so \"$@\"");

        Assert.Contains(words, second.Expect(code).Errors);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("DOTNET_EnableAVX2=0", true)]
    public void Shards_from_processors_with_other_vectors_are_merged_with_a_warning(string node, bool warns)
    {
        Assert.SkipUnless(Avx2.IsSupported, "This processor cannot pass for an older one.");
        Shell($"\"$@\" --shard 1/2 && {node} \"$@\" --shard 2/2").Expect(0);

        string errors = folder.Run("merge", "study.yaml", "--out", "out").Expect(0).Errors;

        Assert.Equal(warns, errors.Contains("processors that give different last digits"));
    }

    [Theory]
    [InlineData("qos=long", "one option and its value")]
    [InlineData("--job-name=mine", "follows its array itself")]
    public void An_option_for_sbatch_that_would_break_the_run_is_refused(string option, string cause) =>
        Assert.Contains(cause, Shell($"\"$@\" --on slurm --sbatch={option}").Expect(2).Errors);

    // In the script, "$@" runs the study.
    private ToolResult Shell(string script)
    {
        Tool.RequireShell();
        return folder.RunProgram("sh", ["-c", script, "sh", .. Tool.Command, "run", "study.yaml", "--out", "out"]);
    }
}
