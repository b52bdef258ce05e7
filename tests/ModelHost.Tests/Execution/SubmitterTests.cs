using System.Diagnostics;
using ModelHost.Execution;
using ModelHost.Execution.Slurm;

namespace ModelHost.Tests.Execution;

/// <summary>A run on a mock of Slurm that fails in the ways of a busy one.</summary>
public sealed class SubmitterTests : IDisposable
{
    private const string Unreachable = "Unable to contact slurm controller (connect failure)";

    private readonly Lab lab = new();
    private readonly Study study;
    private readonly MockCluster cluster;
    private readonly List<string> log = [];
    private Func<int, string> onNode;

    public SubmitterTests()
    {
        lab.Data(Lab.Arx(40).Y);
        study = lab.Read(
            "data: {file: data.csv, target: y}\nmodels: {ar: {fitter: linear, order: [1, 2]}}", "omit=report");
        onNode = Complete;
        cluster = new MockCluster(shard => onNode(shard));
    }

    private RunOptions Options => new() { Folder = lab.Out, Threads = 1 };

    private SlurmOptions Slurm => new() { Command = ["modelhost"], Shards = 3, Log = log.Add };

    private IEnumerable<TimeSpan> Submissions =>
        cluster.Calls.Where(call => call.Program == "sbatch").Select(call => call.Time);

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_failed_sbatch_is_tried_again_after_ever_longer_pauses()
    {
        cluster.Fault = program => program == "sbatch" && Submissions.Count() <= 4 ? Unreachable : null;

        Assert.Empty(Run(Slurm with { Retries = 0 }).Failures);
        Assert.Equal([0, 1, 3, 7, 15], Submissions.Select(time => time.TotalSeconds));
        Assert.Equal([1, 2, 3], cluster.Queued);
    }

    [Theory]
    [InlineData("")]
    [InlineData("east,west")]
    public void An_array_that_was_queued_despite_a_time_out_is_found_by_its_name(string clusters)
    {
        cluster.LostAnswers = 1;

        Run(Slurm with { Arguments = clusters == "" ? [] : [$"--clusters={clusters}"] });

        Assert.Single(Submissions);
        Assert.Contains("queued the shards all the same", log[^1]);
    }

    [Fact]
    public void A_request_that_can_never_succeed_is_not_repeated()
    {
        cluster.Fault = _ => "invalid partition specified: none";

        Assert.Contains("invalid partition", Assert.Throws<InputException>(() => Run(Slurm)).Message);
        Assert.Single(Submissions);
    }

    [Theory]
    [InlineData(Unreachable)]
    [InlineData("Invalid account or account/partition combination specified")]
    public void Repeating_the_command_after_sbatch_gave_out_keeps_the_finished_shards(string fault)
    {
        onNode = shard => shard == 2 ? "NODE_FAIL" : Complete(shard);
        cluster.Fault = program => program == "sbatch" && cluster.Queued.Any() ? fault : null;
        Assert.Contains(fault, Assert.ThrowsAny<Exception>(() => Run(Slurm)).Message);

        (onNode, cluster.Fault) = (Complete, _ => null);
        Run(Slurm);

        Assert.Equal([1, 2, 3, 2], cluster.Queued);
        Assert.Equal(2, lab.Table("models", "status=ok").Length);
    }

    [Fact]
    public void A_shard_that_failed_is_submitted_again_at_once_and_only_so_often()
    {
        onNode = shard => shard == 2 ? "TIMEOUT" : Complete(shard);

        Assert.Contains("Shard 2 ended as TIMEOUT", Assert.Throws<IOException>(() => Run(Slurm)).Message);
        Assert.Equal([1, 2, 3, 2, 2], cluster.Queued);
        Assert.InRange(cluster.Now.TotalSeconds, 30, 45);
    }

    [Fact]
    public void A_finished_shard_whose_journal_shows_a_minute_late_uses_no_retry()
    {
        List<int> hidden = [];
        onNode = shard =>
        {
            hidden.Add(shard);
            return "COMPLETED";
        };
        cluster.Tick = () => hidden.RemoveAll(shard => cluster.Now.TotalSeconds > 70 && Complete(shard) != "");

        Run(Slurm with { Retries = 0 });

        Assert.Single(Submissions);
    }

    [Fact]
    public void A_completed_shard_whose_jobs_never_show_is_lost_in_the_end()
    {
        onNode = _ => "COMPLETED";

        Assert.Contains("did not finish", Assert.Throws<IOException>(() => Run(Slurm with { Retries = 0 })).Message);
        Assert.InRange(cluster.Now.TotalSeconds, 70, 120);
    }

    [Fact]
    public void The_cluster_that_sbatch_names_is_followed_by_a_later_submitter_and_by_cancel()
    {
        cluster.Environment["SBATCH_CLUSTERS"] = "east,west";
        Run(Slurm with { Detach = true });
        cluster.Environment.Clear();

        Run(Slurm with { Detach = true });
        SlurmRun.Cancel(lab.Out, cluster);

        Assert.Equal("submitted 3 of 3 shards as job 7 on cluster west", Assert.Single(log));
        Assert.Contains("--clusters=west", Assert.Single(cluster.Calls, call => call.Program == "scancel").Arguments);
    }

    [Fact]
    public void A_failover_of_two_minutes_is_ridden_out()
    {
        cluster.Fault = _ => cluster.Now.TotalSeconds is > 2 and < 135 ? Unreachable : null;

        Assert.Empty(Run(Slurm).Failures);
        Assert.Single(Submissions);
    }

    [Fact]
    public void After_a_longer_outage_the_same_command_collects_the_shards()
    {
        cluster.Fault = _ => cluster.Now.TotalSeconds > 2 ? Unreachable : null;
        Assert.Contains("repeat this command", Assert.Throws<IOException>(() => Run(Slurm)).Message);

        cluster.Fault = _ => null;
        Assert.Empty(Run(Slurm).Failures);
        Assert.Single(Submissions);
    }

    [Fact]
    public void A_task_that_is_given_no_variables_still_finds_the_runtime()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        cluster.Environment["DOTNET_ROOT"] = "/opt/it's $here";
        cluster.Environment["TOKEN"] = "private";
        Run(Slurm with { Command = ["/bin/sh", "-c", "echo \"$DOTNET_ROOT|$TOKEN\""], Detach = true });

        string script = cluster.Calls.Single(call => call.Program == "sbatch").Arguments[^1];
        using Process task = Process.Start("env", ["-i", "SLURM_ARRAY_TASK_ID=1", "/bin/sh", script]);
        task.WaitForExit();

        Assert.Equal("/opt/it's $here|\n", File.ReadAllText(BatchScript.LogOf(Path.GetDirectoryName(script), 1)));
    }

    private string Complete(int shard)
    {
        study.RunShard(shard, 3, Options);
        return "COMPLETED";
    }

    private RunSummary Run(SlurmOptions slurm) =>
        new SlurmRun(new StudyRun(study.Plan, lab.Out, Options, CancellationToken.None), slurm, cluster).Run();
}
