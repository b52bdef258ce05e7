using ModelHost.Conformance;
using ModelHost.Plugins;

namespace ModelHost.Tests.Plugins;

/// <summary>Plugins of every contract that were written for release 0.1.0, and an assembly built against it.</summary>
public sealed class FirstReleaseTests : IDisposable
{
    private static readonly string Fixtures = Repository.PathOf("tests/ModelHost.Tests/Fixtures/release-0.1.0");

    private readonly PluginFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_assembly_was_built_against_the_first_release() => Assert.Equal(
        new Version(0, 1, 0, 0),
        Contracts.ReferencesOf($"{Fixtures}/binary/OldPlugins.dll").Single(one => one.Name == Contracts.Name).Version);

    [Theory]
    [InlineData("binary")]
    [InlineData("source")]
    public void They_load_and_pass_the_checks(string form)
    {
        PluginCatalog catalog = folder.Source().LoadOnly($"{Fixtures}/{form}");

        Assert.Empty(catalog.Faults);
        Assert.Equal(8, catalog.Plugins.Count);
        Assert.Equal(5, catalog.Plugins.DistinctBy(plugin => plugin.Kind).Count());
        Assert.All(catalog.Plugins, plugin => ConformanceTests.AssertNoneFails(CatalogChecks.Run(catalog, plugin)));
    }

    [Fact]
    public void The_assembly_runs_a_study_and_gives_the_figures_that_it_gave()
    {
        string results = folder.Files.PathOf("out");
        StudyHost host = Lab.CreateHost($"{Fixtures}/binary");

        RunSummary run = host.Read($"{Fixtures}/study.yaml", ["omit=report", "models.own.intervals=plug-in"])
            .Run(new RunOptions { Folder = results });
        TrainedModel saved = host.LoadModel($"{results}/models/1/own.json");

        // These figures are from release 0.1.0, and rest on no built-in method that may yet improve.
        Assert.Empty(run.Failures);
        Assert.Equal(-3.200934111533153, ResultTable.Read(results, "tests", "test=old-test")[0].Number("statistic"), 9);
        Assert.Equal(0.2111594276, ResultTable.Read(results, "models", "model=own")[0].Number("residual_variance"), 9);
        Assert.Equal(1.190378061, saved.Forecast(2)[0].Summary.Mean, 8);

        // The noise has a variance of 0.25, and a straight line leaves 1.8.
        Assert.All(
            ResultTable.Read(results, "models").Where(row => row["model"] != "line"),
            row => Assert.InRange(row.Number("residual_variance"), 0.15, 0.4));
    }
}
