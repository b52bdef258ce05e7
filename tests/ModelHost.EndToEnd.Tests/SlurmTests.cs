using System.Diagnostics;

namespace ModelHost.EndToEnd.Tests;

/// <summary>These need the one-node cluster of tests/slurm/with-slurm.</summary>
public sealed class SlurmTests : IDisposable
{
    private const string Awkward = "it's \"a\" $(touch x) %j folder";

    private readonly ScratchFolder folder = new();
    private readonly GatedStudy study;

    public SlurmTests()
    {
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable(
                "MODELHOST_TEST_SLURM") == "1", "Run this under tests/slurm/with-slurm.");
        study = new GatedStudy(folder, Awkward);
    }

    private string[] OnSlurm => ["run", study.Path, "--out", $"{Awkward}/out", "--on", "slurm", "--shards", "3"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_merged_tables_equal_a_local_run_after_a_task_is_killed()
    {
        folder.Run("run", study.Path, "--out", "local").Expect(0);

        study.Close();
        Process submitter = folder.Start([.. OnSlurm, "--partition", "main", "--time", "5", "--mem", "500M"]);
        Process.GetProcessById(study.AwaitWaitingRun()).Kill();
        study.Open();

        Assert.Contains("submitted again", submitter.Finish().Expect(0).Errors);
        Assert.Equal(ResultTable.Files(folder.PathOf("local")), ResultTable.Files(folder.PathOf($"{Awkward}/out")));
        Assert.Empty(Directory.GetFiles(folder.Root, "x", SearchOption.AllDirectories));
    }

    [Fact]
    public void Other_options_reach_sbatch_and_shards_start_with_no_variables_exported()
    {
        string[] passed = ["--sbatch=--export=NONE", "--sbatch=--comment=two words", "--detach"];
        study.Close();
        folder.Run([.. OnSlurm, .. passed]).Expect(0);
        study.AwaitWaitingProcess();

        Assert.Contains("two words", folder.RunProgram("squeue", "--format=%k").Output);
        study.Open();
        Assert.DoesNotContain("submitted", folder.Run(OnSlurm).Expect(0).Errors);
    }

    [Fact]
    public void A_detached_run_keeps_others_out_and_is_collected_later()
    {
        folder.Run("run", study.Path, "--out", "local").Expect(0);
        folder.Run([.. OnSlurm, "--detach"]).Expect(0);

        folder.Run(OnSlurm[..4]).Expect(2);
        Assert.DoesNotContain("submitted", folder.Run(OnSlurm).Expect(0).Errors);
        Assert.Equal(ResultTable.Files(folder.PathOf("local")), ResultTable.Files(folder.PathOf($"{Awkward}/out")));
    }

    [Fact]
    public void Resubmission_is_bounded_and_ends_with_the_workers_own_words()
    {
        study.Close();
        Process submitter = folder.Start([.. OnSlurm, "--threads", "2", "--retries", "1"]);
        study.AwaitWaitingProcess();
        File.AppendAllText(study.Plugin, "// changed after submission\n");
        study.Open();

        string errors = submitter.Finish().Expect(3).Errors;
        Assert.Contains("shards 2, 3 did not finish in 2 attempts", errors);
        Assert.Contains("other versions of: selector 'gated'", errors);
    }

    [Fact]
    public void A_refused_submission_says_why_and_cancelling_empties_the_queue()
    {
        Assert.Contains("invalid partition", folder.Run([.. OnSlurm, "--partition", "none"]).Expect(2).Errors);

        study.Close();
        folder.Run([.. OnSlurm, "--detach"]).Expect(0);
        study.AwaitWaitingProcess();
        folder.Run("cancel", $"{Awkward}/out").Expect(0);

        Assert.Empty(folder.RunProgram("squeue", "--noheader").Output);
    }
}
