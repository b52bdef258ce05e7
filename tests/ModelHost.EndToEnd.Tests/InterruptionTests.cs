using System.Diagnostics;

namespace ModelHost.EndToEnd.Tests;

public sealed class InterruptionTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("TERM", 130)]
    public void A_signal_leaves_the_earlier_results_and_resuming_gives_the_same_bytes(string signal, int exitCode)
    {
        Tool.RequireShell();
        var study = new GatedStudy(folder);
        folder.Run("run", study.Path, "--out", "whole").Expect(0);
        folder.Run("run", study.Path, "--out", "out", "--set", "seed=2").Expect(0);
        var earlier = ResultTable.Files(folder.PathOf("out"));

        study.Close();
        Process run = folder.Start("run", study.Path, "--out", "out", "--threads", "1");
        study.AwaitWaitingProcess();
        folder.RunProgram("sh", "-c", $"kill -{signal} {run.Id}").Expect(0);
        run.Finish().Expect(exitCode);
        Assert.Equal(earlier, ResultTable.Files(folder.PathOf("out")));

        study.Open();
        Assert.DoesNotContain(" 0 of ", folder.Run("run", study.Path, "--out", "out", "--resume").Expect(0).Errors);
        Assert.Equal(ResultTable.Files(folder.PathOf("whole")), ResultTable.Files(folder.PathOf("out")));
    }

    [Fact]
    public void A_child_that_is_killed_once_costs_no_model()
    {
        var study = new GatedStudy(folder);
        folder.Run("run", study.Path, "--out", "whole").Expect(0);

        study.Close();
        Process run = folder.Start("run", study.Path, "--out", "out");
        Process.GetProcessById(study.AwaitWaitingProcess()).Kill();
        study.Open();

        run.Finish().Expect(0);
        Assert.Equal(ResultTable.Files(folder.PathOf("whole")), ResultTable.Files(folder.PathOf("out")));
    }

    [Fact]
    public void A_shard_refuses_a_plugin_that_differs_from_the_first_shards()
    {
        var study = new GatedStudy(folder);
        folder.Run("run", study.Path, "--shard", "1/2").Expect(0);
        File.AppendAllText(study.Plugin, "// changed\n");

        Assert.Contains(
            "other versions of: selector 'gated'", folder.Run("run", study.Path, "--shard", "2/2").Expect(2).Errors);
    }

    [Fact]
    public void A_full_disk_leaves_the_earlier_results_whole()
    {
        Tool.RequireShell();
        Directory.CreateDirectory(folder.PathOf("disk"));
        const string Mount = "mount -t tmpfs -o size=1500k none disk";
        Assert.SkipUnless(
            folder.RunProgram("sh", "-c", $"unshare -rm {Mount}")
                .ExitCode == 0, "This user cannot mount a small disk.");
        folder.Write("study.yaml", """
            data: {simulate: {length: 100, equations: {y: "normal(0, 1)"}}}
            models: {ar: {fitter: linear, order: 1}}
            """);

        // The first large run fills the disk with its journal, and the second with its staged tables.
        ToolResult result = folder.RunProgram("unshare", ["-rm", "sh", "-c", $"""
            {Mount} && "$@" && cp -r disk/out before
            "$@" --set data.simulate.length=50000; echo "exit $?"
            "$@" --set data.simulate.length=8000; echo "exit $?"
            cp -r disk/out after
            """, "sh", .. Tool.Command, "run", "study.yaml", "--out", "disk/out"]);

        Assert.EndsWith("exit 3\nexit 3\n", result.Output);
        Assert.Contains("No space left", result.Errors);
        Assert.Equal(ResultTable.Files(folder.PathOf("before")), ResultTable.Files(folder.PathOf("after")));
    }
}
