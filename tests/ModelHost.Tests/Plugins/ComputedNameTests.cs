using Microsoft.Extensions.DependencyInjection;
using ModelHost.Plugins;

namespace ModelHost.Tests.Plugins;

/// <summary>A plugin whose own export attribute computes its name is loaded only when it may be wanted.</summary>
public sealed class ComputedNameTests : IDisposable
{
    private readonly PluginFolder folder = new();
    private readonly List<(string Note, bool HadRun)> notes = [];

    private bool HasRun => File.Exists(folder.Files.PathOf("ran"));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "\"my-old\"")]
    [InlineData("\"Old\"", "\"my-\" + word.ToLowerInvariant()")]
    [InlineData("\"old\"", "\"my-\" + word")]
    [InlineData("\"bic\"", "\"my-old\"")]
    public void It_is_found_once_its_loading_has_been_announced(string argument, string name)
    {
        string path = folder.Build("Old.dll", Source(argument, name));
        PluginCatalog catalog = Load(path);

        Assert.Empty(catalog.Faults);
        Assert.True(catalog.Find(PluginKind.Selector, "bic").File.IsBuiltIn);
        Assert.Null(catalog.Find(PluginKind.Smoother, "my-old"));
        Assert.Null(catalog.Listed(PluginKind.Selector, "my-old"));
        Assert.False(HasRun);

        Assert.Equal(7, PluginFolder.Score(catalog, "my-old"));
        Assert.Contains(($"loading {path} to look for selector 'my-old'", false), notes);
        Assert.Null(catalog.Find(PluginKind.Selector, "old"));
    }

    [Fact]
    public void It_is_found_in_a_lone_file_beside_a_plugin_that_is_listed()
    {
        string listed = PluginFolder.Selector("plain").Replace("using ModelHost.Abstractions;", "");
        PluginCatalog catalog = Load(folder.Files.Write("Old.cs", Source("", "\"my-old\"") + listed));

        Assert.Equal((7, 1), (PluginFolder.Score(catalog, "my-old"), PluginFolder.Score(catalog, "plain")));
    }

    [Fact]
    public void An_attribute_that_throws_is_a_fault_of_its_file()
    {
        PluginCatalog catalog = Load(folder.Build("Old.dll", Source("", "throw new Exception(\"No licence.\")")));

        Assert.Null(catalog.Find(PluginKind.Selector, "my-old"));
        Assert.Contains("No licence.", Assert.Single(catalog.Faults).Cause);
    }

    [Fact]
    public void A_listing_of_its_path_says_why_it_is_missing_and_runs_none_of_it()
    {
        folder.Build("Old.dll", Source("", "\"my-old\""));

        Assert.Contains("without running its code", Assert.Single(folder.Load().Faults).Cause);
        Assert.False(HasRun);
    }

    private PluginCatalog Load(string path)
    {
        var options = new ModelHostOptions
        {
            PluginPaths = [path],
            CacheFolder = folder.Cache,
            OnNote = note => notes.Add((note, HasRun)),
        };
        return new PluginSource(options, new ServiceCollection().BuildServiceProvider()).Load(null);
    }

    private string Source(string argument, string name) => $$"""
        using System.ComponentModel.Composition;
        using ModelHost.Abstractions;

        [MetadataAttribute, AttributeUsage(AttributeTargets.Class)]
        public sealed class OwnAttribute(string word = "") : ExportAttribute(typeof(ISelector))
        {
            public string Name => {{name}};
            public string Description => word;
        }

        [Own({{argument}})]
        public sealed class Old : ISelector
        {
            public double Score(int count, double squares, double degrees) => 7;
        }

        static class Start
        {
            [System.Runtime.CompilerServices.ModuleInitializer]
            internal static void Run() => File.WriteAllText(@"{{folder.Files.PathOf("ran")}}", "");
        }
        """;
}
