namespace ModelHost.EndToEnd.Tests;

public sealed class CommandLineTests : IDisposable
{
    private static readonly string Lynx = Repository.PathOf("examples/lynx.yaml");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_river_example_ends_with_a_ranking_and_its_saved_model_repeats_its_forecast()
    {
        string river = Repository.PathOf("examples/river.yaml");
        ToolResult run = folder.Run("run", river, "--set", "backtest.start=1974-11-01").Expect(0);
        ToolResult forecast = folder.Run("forecast", "results/river/models/pooled.json").Expect(0);

        Assert.Matches(@"(?s)rank +model +MASE.*additive/gcv.*Results: results.river", run.Output);
        Assert.Equal(
            File.ReadLines(folder.PathOf("results/river/forecasts.csv"))
                .Where((line, i) => i == 0 || line.Contains("pooled")),
            forecast.Output.TrimEnd().Split('\n'));
    }

    [Theory]
    [InlineData("unknown command 'rn'. Did you mean 'run'?", "rn")]
    [InlineData("unknown option '--thread'. Did you mean '--threads'?", "run", "a.yaml", "--thread", "2")]
    [InlineData("unknown option '--thraeds'. Did you mean '--threads'?", "run", "--thraeds", "2", "a.yaml")]
    [InlineData("'b.yaml' is one argument too many", "run", "a.yaml", "b.yaml")]
    [InlineData("--threads must be a whole number from 1", "run", "a.yaml", "--threads", "0")]
    [InlineData("--shard takes I/N", "run", "a.yaml", "--shard", "3/2")]
    [InlineData("--partition applies only with --on slurm", "run", "a.yaml", "--partition", "p")]
    [InlineData("a.yaml: there is no such file", "validate", "a.yaml")]
    [InlineData("Did you mean 'pspline'?", "plugins", "psline")]
    public void Bad_input_exits_with_2_and_no_stack_trace(string message, params string[] arguments)
    {
        ToolResult result = folder.Run(arguments).Expect(2);

        Assert.Contains(message, result.Errors);
        Assert.DoesNotContain("   at ", result.Errors);
    }

    [Fact]
    public void A_failed_model_exits_with_1()
    {
        ToolResult result = folder.Run("run", Lynx, "--set", "models.ar.terms=log(lynx(-1) - 3)").Expect(1);

        Assert.Contains("failed: model ar: term log(lynx(-1)-3) is NaN at time 1823", result.Errors);
        Assert.Equal(10, ResultTable.Read(folder.PathOf("results/lynx"), "forecasts", "model=additive").Length);
    }

    [Fact]
    public void Plugins_shows_the_options_from_their_record() => Assert.Contains(
        "paths: whole number, at least 2 and at most 10000000, default 2000",
        folder.Run("plugins", "bootstrap").Expect(0).Output);

    [Fact]
    public void The_locale_and_the_time_zone_change_no_byte()
    {
        string[] run = ["run", Repository.PathOf("examples/river.yaml"), "--set", "backtest.start=1974-12-01", "--out"];
        folder.Run([.. run, "plain"]).Expect(0);
        folder.RunProgram("env", ["LC_ALL=tr_TR.UTF-8", "TZ=Pacific/Apia", .. Tool.Command, .. run, "far"]).Expect(0);

        Assert.Equal(ResultTable.Files(folder.PathOf("plain")), ResultTable.Files(folder.PathOf("far")));
    }
}
