using System.Diagnostics;

namespace ModelHost.EndToEnd.Tests;

/// <summary>Plugins that end their process, or never end.</summary>
public sealed class ChildProcessTests : IDisposable
{
    private const string Data = "data: {simulate: {length: 60, equations: {y: \"normal(0, 1)\"}}}";

    private readonly ScratchFolder folder = new();

    public ChildProcessTests() => UnrulyPlugins.WriteTo(folder);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Whatever_ends_the_process_costs_its_own_model_or_test_only()
    {
        folder.Write("study.yaml", $$$"""
            {{{Data}}}
            tests: [{use: unruly, does: exit, on: [data, good]}, {use: ljung-box, on: [data, good]}]
            models:
              deep: {fitter: {use: unruly, does: overflow}}
              gone: {fitter: {use: unruly, does: exit, in: description}}
              greedy: {fitter: {use: unruly, does: starve}}
              late: {fitter: linear, order: 1, forecaster: {use: unruly, does: abort}}
              good: {fitter: linear, order: 1}
              pool: {combine: [deep, good]}
            forecast: {horizon: 1}
            """);

        Run().Expect(1);

        const string Overflow = "the fit ended its process with a stack overflow (in Mischief.Deeper)";
        const string Exit = "ended its process with exit code 0, as Environment.Exit does";
        Assert.Equal(
            [
                $"failed: {Overflow}",
                $"failed: the description {Exit}",
                "failed: the fit ran out of memory",
                "failed: the forecast ended its process: Process terminated. no licence",
                "ok: ",
                $"ok: deep was left out: {Overflow}",
            ],
            folder.Table("models").Select(row => $"{row["status"]}: {row["message"]}"));
        Assert.Equal(
            ["", $"the computation {Exit}", "", $"the computation {Exit}"],
            folder.Table("tests").Select(row => row["message"]));
        Assert.Equal(["good", "pool"], folder.Table("forecasts").Select(row => row["model"]));
    }

    [Fact]
    public void A_plugin_is_announced_once_however_many_children_load_it()
    {
        folder.Write("study.yaml", Data + "\nmodels: {bad: {fitter: {use: unruly, does: exit} } }");

        Assert.Single(Run().Expect(1).Errors.Split('\n'), line => line.Contains("loading fitter 'unruly'"));
    }

    [Fact]
    public void Threads_and_shards_find_the_same_guilty_jobs()
    {
        folder.Write("study.yaml", $$$"""
            {{{Data}}}
            models: {good: {fitter: linear, order: 1}, bad: {fitter: {use: unruly, does: exit} } }
            backtest: {last: 4, refit: 2}
            """);

        folder.Run("run", "study.yaml", "--out", "plain", "--threads", "4").Expect(1);
        Run("--shard", "1/2", "--threads", "1").Expect(0);
        Run("--shard", "2/2", "--threads", "1").Expect(0);
        folder.Run("merge", "study.yaml", "--out", "out").Expect(1);

        Assert.Equal(["ok", "failed"], folder.Table("models").Select(row => row["status"]));
        Assert.Equal(ResultTable.Files(folder.PathOf("plain")), ResultTable.Files(folder.PathOf("out")));
    }

    [Fact]
    public void The_time_limit_ends_a_loop_in_a_forecaster_a_test_or_a_description()
    {
        folder.Write("study.yaml", $$$"""
            {{{Data}}}
            time-limit: 1
            tests: [{use: unruly, does: loop}]
            models:
              mute: {fitter: {use: unruly, does: loop, in: description}}
              late: {fitter: unruly, forecaster: {use: unruly, does: loop}}
              good: {fitter: linear, order: 1, time-limit: 600}
            forecast: {horizon: 1}
            """);

        Run("--threads", "2").Expect(1);

        const string Passed = "passed its `time-limit` of 1 s";
        Assert.Equal(
            [$"the description {Passed}", $"the forecast {Passed}", ""],
            folder.Table("models").Select(row => row["message"]));
        Assert.Equal($"the computation {Passed}", Assert.Single(folder.Table("tests"))["message"]);
    }

    [Theory]
    [InlineData("nothing", 0)]
    [InlineData("exit", 1)]
    [InlineData("loop", 1)]
    public void A_process_that_a_plugin_started_ends_with_the_run(string does, int exitCode)
    {
        Tool.RequireShell();
        WriteStudy($"does: {does}, helper: true");

        Run("--set", $"time-limit={(does == "loop" ? 3 : 600)}").Expect(exitCode);

        AssertTheHelperEnds();
    }

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("TERM", 130)]
    public void A_process_that_a_plugin_started_ends_with_a_run_that_is_killed(string signal, int exitCode)
    {
        Tool.RequireShell();
        WriteStudy("does: loop, helper: true");
        Process run = folder.Start("run", "study.yaml");
        Assert.True(SpinWait.SpinUntil(() => File.Exists(folder.PathOf("helper")), TimeSpan.FromMinutes(3)));

        folder.RunProgram("sh", "-c", $"kill -{signal} {run.Id}").Expect(0);

        AssertTheHelperEnds();
        run.Finish().Expect(exitCode);
    }

    [Fact]
    public void What_a_plugin_writes_to_standard_error_is_passed_on()
    {
        WriteStudy("does: talk");

        Assert.Contains("half a line\n", Run().Expect(0).Errors);
    }

    [Fact]
    public void A_plugin_that_exits_while_the_study_is_read_does_not_pass_for_success()
    {
        WriteStudy("does: exit, in: constructor");

        Assert.Contains("A plugin ended the process", Run().Expect(3).Errors);
    }

    [Fact]
    public void Data_from_a_pipe_are_run_without_a_child_and_the_run_says_so()
    {
        Tool.RequireShell();
        folder.Write("study.yaml", "data: {file: '-', target: y}\nmodels: {m: {fitter: unruly}}");
        const string Script = """(echo y; seq 40 | awk '{print $1 * $1 % 7}') | "$@" run study.yaml""";

        ToolResult result = folder.RunProgram("sh", ["-c", Script, "sh", .. Tool.Command]).Expect(0);

        Assert.Contains("the data come from a pipe", result.Errors);
    }

    private void WriteStudy(string options) =>
        folder.Write("study.yaml", $"{Data}\nmodels:\n  m:\n    fitter: {{use: unruly, {options}}}");

    private ToolResult Run(params string[] more) => folder.Run(["run", "study.yaml", "--out", "out", .. more]);

    private void AssertTheHelperEnds()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This looks into /proc.");
        string helper = File.ReadAllText(folder.PathOf("helper")).Trim();

        // A process that has ended has no command line, even before it is reaped.
        bool HasEnded() => folder.RunProgram("cat", $"/proc/{helper}/cmdline").Output == "";
        Assert.True(SpinWait.SpinUntil(HasEnded, TimeSpan.FromMinutes(1)));
    }
}
