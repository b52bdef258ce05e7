using System.Text.RegularExpressions;
using ModelHost.Conformance;
using ModelHost.Plugins;
using ModelHost.Scaffolding;

namespace ModelHost.Tests.Plugins;

/// <summary>The plugins that the manual shows.</summary>
public sealed class GuideTests : IDisposable
{
    private static readonly string[] Pages = ["docs/writing-a-plugin.md", "docs/tuning-and-pools.md"];

    private readonly PluginFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_example_compiles_and_its_plugins_pass_the_checks()
    {
        foreach ((int index, string code) in Blocks("csharp").Index())
        {
            folder.Build($"Example{index}/Example{index}.dll", code, typeof(PluginChecks).Assembly.Location);
        }

        PluginCatalog catalog = folder.Load();

        Assert.Equal(Blocks("csharp").Count(code => Regex.IsMatch(code, @"(?m)^\[\w+\(")), catalog.Plugins.Count);
        Assert.All(catalog.Plugins, plugin => ConformanceTests.AssertNoneFails(CatalogChecks.Run(catalog, plugin)));
    }

    [Fact]
    public void The_first_example_is_what_new_writes()
    {
        var scaffold = new Scaffold(folder.Files.Root, folder.Source().Load(folder: null));

        scaffold.WritePlugin(PluginKind.Smoother, "MySmoother", asProject: false);

        Assert.Equal(File.ReadAllText(folder.Files.PathOf("MySmoother.cs")), Blocks("csharp").First());
    }

    [Fact]
    public void The_settings_example_is_read()
    {
        Directory.CreateDirectory(folder.Files.PathOf("shared-plugins"));

        PluginSettings settings = PluginSettings.Read(folder.Files.Write("plugins.json", Blocks("json").Single()));

        Assert.Equal(["kernel"], settings.Disabled);
    }

    private static IEnumerable<string> Blocks(string language) => Regex
        .Matches(
            string.Concat(Pages.Select(page => File.ReadAllText(Repository.PathOf(page)))),
            $"(?s)```{language}\n(.*?)```")
        .Select(match => match.Groups[1].Value);
}
