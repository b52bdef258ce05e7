using System.Globalization;

namespace ModelHost.EndToEnd.Tests;

/// <summary>From an empty folder to results with a smoother of one's own, and no build.</summary>
public sealed class PluginAuthorTests : IDisposable
{
    private static readonly string[] SmoothingFitters =
        ["backfitting", "bruto", "ace", "best-subset", "single-index", "functional-coefficient"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_scaffolded_smoother_passes_the_checks_and_works_in_every_smoothing_fitter()
    {
        folder.Run("new", "smoother", "MySmoother").Expect(0);
        string checks = folder.Run("plugins", "check", "MySmoother.cs").Expect(0).Output;
        Assert.Contains("ok      finite with ties", checks);
        Assert.Contains("ok      fitted as written by backfitting", checks);
        folder.Write("study.yaml", $$"""
            version: 1
            data:
              target: y
              simulate:
                length: 200
                equations:
                  y: 2 * sin(1.5 * y(-1)) - 0.3 * y(-2) + normal(0, 0.5)
            models:
              ar: {fitter: linear, order: 2}
              mine: {fitter: [{{string.Join(", ", SmoothingFitters)}}], smoother: my-smoother, order: 2}
            forecast: {horizon: 3}
            """);

        ToolResult run = folder.Run("run", "study.yaml", "--out", "out").Expect(0);

        Assert.Contains("loading smoother 'my-smoother'", run.Errors);
        Dictionary<string, double> variance = folder.Table("models").ToDictionary(
            row => row["model"], row => double.Parse(row["residual_variance"], CultureInfo.InvariantCulture));
        Assert.All(SmoothingFitters, fitter => Assert.InRange(variance[$"mine/{fitter}"], 0.15, variance["ar"] / 2));
        Assert.Equal(3 * variance.Count, folder.Table("forecasts").Length);
    }

    [Fact]
    public void Forecast_finds_the_plugins_that_run_found_in_the_working_folder()
    {
        folder.Run("new", "fitter", "MyFitter").Expect(0);
        folder.Write("study.yaml", """
            data: {target: y, simulate: {length: 60, equations: {y: "0.5 * y(-1) + normal(0, 1)"}}}
            models: {mine: {fitter: my-fitter, order: 1}, ar: {fitter: linear, order: 1}}
            forecast: {horizon: 2}
            omit: report
            """);
        folder.Run("run", "study.yaml", "--out", "out").Expect(0);

        ToolResult forecast = folder.Run("forecast", "out/models/1/mine.json").Expect(0);

        Assert.StartsWith(forecast.Output, File.ReadAllText(folder.PathOf("out/forecasts.csv")));
        Assert.StartsWith($"note: loading fitter 'my-fitter' from {folder.PathOf("MyFitter.cs")}\n", forecast.Errors);

        // A model that needs nothing of the folder is not held up by it.
        folder.Write("plugins.json", "damaged");
        folder.Run("forecast", "out/models/1/ar.json").Expect(0);
        folder.Run("forecast", "out/models/1/mine.json", "--plugins", "MyFitter.cs").Expect(0);
    }

    [Fact]
    public void A_smoother_that_returns_NaN_fails_its_own_model_in_the_starter_study()
    {
        folder.Run("new", "smoother", "MySmoother").Expect(0);
        string source = File.ReadAllText(folder.PathOf("MySmoother.cs"));
        folder.Write("MySmoother.cs", source.Replace("sum / total", "0.0 / 0"));
        folder.Run("new", "study", "trial").Expect(0);

        Assert.Contains("FAILED", folder.Run("plugins", "check", ".").Expect(1).Output);
        folder.Run("run", "trial.yaml", "--set", "data.simulate.replicates=2", "--out", "out").Expect(1);

        // Two replicates of three processes at two lengths.
        var failed = folder.Table("models").Where(row => row["status"] == "failed").ToList();
        Assert.Equal(12, failed.Count);
        Assert.All(failed, row => Assert.Equal("additive/my-smoother", row["model"]));
        Assert.All(failed, row => Assert.Contains("smoother 'my-smoother' returned NaN", row["message"]));
    }
}
