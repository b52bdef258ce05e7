using System.Globalization;

namespace ModelHost.EndToEnd.Tests;

/// <summary>
/// A study with a selector that waits at a gate, deaf to any signal. A test can so stop a run at a known point,
/// with no reliance on timing.
/// </summary>
internal sealed class GatedStudy
{
    private readonly string gate;

    public GatedStudy(ScratchFolder folder, string subfolder = "study")
    {
        gate = folder.PathOf("gate");
        folder.Write($"{subfolder}/plugins.json", """{"folders": ["."]}""");
        Plugin = folder.Write($"{subfolder}/Gated.cs", $$"""
            using ModelHost.Abstractions;

            [Selector("gated", "Waits while a folder exists, and leaves its process id there.")]
            public sealed class Gated : ISelector
            {
                public double Score(int count, double rss, double df)
                {
                    if (Directory.Exists(@"{{gate}}"))
                    {
                        File.WriteAllText(Path.Combine(@"{{gate}}", $"{Environment.ProcessId}"), "");
                    }

                    while (Directory.Exists(@"{{gate}}"))
                    {
                        Thread.Sleep(20);
                    }

                    return count * Math.Log(rss) + 2 * df;
                }
            }
            """);
        Path = folder.Write($"{subfolder}/study.yaml", """
            data:
              simulate: {length: 80, replicates: 12, equations: {y: "sin(2 * y(-1)) + normal(0, 0.5)"}}
            models:
              additive: {fitter: backfitting, order: 1, forecaster: {use: bootstrap, paths: 50}}
              ar: {fitter: linear, order: 1 to 2, selector: gated, forecaster: {use: bootstrap, paths: 50}}
            forecast: {horizon: 2}
            backtest: {last: 10, refit: 5}
            """);
    }

    public string Path { get; }

    public string Plugin { get; }

    public void Close() => Directory.CreateDirectory(gate);

    public void Open() => Directory.Move(gate, $"{gate}-opened");

    /// <summary>The id of a run whose child process has come to the closed gate.</summary>
    public int AwaitWaitingRun()
    {
        string status = File.ReadLines($"/proc/{AwaitWaitingProcess()}/status")
            .First(line => line.StartsWith("PPid", StringComparison.Ordinal));
        return int.Parse(status.Split(':')[1], CultureInfo.InvariantCulture);
    }

    /// <summary>The id of a process that has come to the closed gate.</summary>
    public int AwaitWaitingProcess()
    {
        Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(gate).Length > 0, TimeSpan.FromMinutes(3)));
        return int.Parse(System.IO.Path.GetFileName(Directory.GetFiles(gate)[0]), CultureInfo.InvariantCulture);
    }
}
