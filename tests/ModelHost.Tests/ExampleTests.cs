using System.Text.RegularExpressions;

namespace ModelHost.Tests;

/// <summary>Runs the studies in examples/. The one that needs R and Python runs with the tests of scripts.</summary>
public sealed class ExampleTests : IDisposable
{
    private readonly Lab lab = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.yaml").Select(Path.GetFileName).Order()];

    public void Dispose() => lab.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_runs_without_a_failure(string example)
    {
        string path = Repository.PathOf($"examples/{example}");
        (string Key, string[] Settings)[] reductions =
        [
            ("simulate", ["data.simulate.replicates=2"]),
            ("backtest", ["backtest.start=null", "backtest.last=14"]),
            ("impulse", ["impulse.replicates=50"]),
        ];
        string text = File.ReadAllText(path);
        Study study = Lab.Host.Read(
            path, reductions.Where(one => Regex.IsMatch(text, $@"(?m)^\s*{one.Key}:")).SelectMany(one => one.Settings));

        RunSummary summary = study.Run(new RunOptions { Folder = lab.Out, Threads = 2 });

        Assert.Empty(summary.Failures);
        Assert.Equal(study.ModelNames.Order(), summary.Ranking.Select(model => model.Name).Order());
        Assert.Contains("<dl>", File.ReadAllText(Path.Combine(lab.Out, "report.html")));
    }
}
