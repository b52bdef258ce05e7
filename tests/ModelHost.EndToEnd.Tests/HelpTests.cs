using System.Text.RegularExpressions;

namespace ModelHost.EndToEnd.Tests;

public sealed class HelpTests : IDisposable
{
    private static readonly string Lynx = Repository.PathOf("examples/lynx.yaml");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_command_has_an_example_under_the_tool_s_name_and_a_row_in_the_manual()
    {
        string overview = folder.Run("--help").Expect(0).Output;
        string manual = File.ReadAllText(Repository.PathOf("docs/commands.md"));
        string[] commands =
        [
            .. Regex.Matches(overview.Split("Commands:")[1].Split("Examples:")[0], @"(?m)^  (\w+)")
                .Select(m => m.Groups[1].Value),
        ];

        Assert.Contains("run", commands);
        Assert.All(commands.Append("plugins check"), command =>
        {
            string help = folder.Run([.. command.Split(' '), "--help"]).Expect(0).Output;
            Assert.Matches($@"Examples:\s+modelhost {command}", help);
            Assert.DoesNotContain("ModelHost.Cli", overview + help);
            Assert.Contains($"`{command}", manual);
        });
    }

    [Fact]
    public void The_cluster_s_options_stand_apart()
    {
        string[] parts = folder.Run("run", "--help").Expect(0).Output.Split("On a cluster:");

        Assert.DoesNotContain("--partition", parts[0]);
        Assert.Contains("--partition", parts[1]);
    }

    [Fact]
    public void Quiet_shows_failures_alone_and_verbose_the_stages()
    {
        ToolResult quiet = folder.Run("run", Lynx, "--quiet", "--set", "models.ar.terms=log(lynx(-1) - 3)").Expect(1);
        ToolResult verbose = folder.Run("run", Lynx, "--verbose").Expect(0);

        Assert.Equal("", quiet.Output);
        Assert.StartsWith("failed: model ar", Assert.Single(quiet.Errors.TrimEnd().Split('\n')));
        Assert.Matches(@"(?s)s\] read .*lynx.yaml: 1 series.*s\] finished", verbose.Errors);
    }

    [Fact]
    public void A_flag_is_not_taken_for_a_folder()
    {
        Assert.Contains("--out needs a value", folder.Run("run", Lynx, "--out", "--resume").Expect(2).Errors);
        Assert.False(Path.Exists(folder.PathOf("--resume")));
    }

    [Theory]
    [InlineData("data")]
    [InlineData("auto")]
    public void A_study_is_not_taken_for_data(string command) =>
        Assert.Contains("this is a study", folder.Run(command, Lynx).Expect(2).Errors);

    [Fact]
    public void A_run_names_only_the_outside_plugins_that_it_uses()
    {
        folder.Run("new", "smoother", "Used").Expect(0);
        folder.Run("new", "smoother", "Idle").Expect(0);
        folder.Write("study.yaml", """
            data: {simulate: {length: 60, equations: {y: "normal(0, 1)"}}}
            models: {m: {fitter: backfitting, order: 1, smoother: used}}
            """);

        string errors = folder.Run("run", "study.yaml").Expect(0).Errors;

        Assert.Contains("'used'", errors);
        Assert.DoesNotContain("idle", errors, StringComparison.OrdinalIgnoreCase);
    }
}
