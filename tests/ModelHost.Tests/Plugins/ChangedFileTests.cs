using ModelHost.Plugins;
using static ModelHost.Tests.Plugins.PluginFolder;

namespace ModelHost.Tests.Plugins;

/// <summary>A change to what a plugin is made of does not pass unnoticed.</summary>
public sealed class ChangedFileTests : IDisposable
{
    private const string Build = "Mine/bin/Debug/net10.0/Mine.dll";

    private readonly PluginFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Mine/Mine.cs", ".", true)]
    [InlineData("Mine/Mine.csproj", "Mine", true)]
    [InlineData("Mine/Parts/Added.cs", Build, true)]
    [InlineData("Mine/obj/Generated.cs", ".", false)]
    [InlineData("Mine/notes.txt", ".", false)]
    public void A_source_that_is_newer_than_its_projects_build_is_named(string changed, string path, bool warns)
    {
        string project = folder.Files.Write("Mine/Mine.csproj", $"<!-- {Contracts.Name} -->");
        folder.Files.Write("Mine/Mine.cs", Selector("mine"));
        folder.Build(Build, Selector("mine"));
        Assert.Empty(folder.Load(path).Warnings);

        string source = folder.Files.Write(changed, $"<!-- {Contracts.Name} -->");
        File.SetLastWriteTimeUtc(source, DateTime.UtcNow.AddMinutes(1));

        string warning = $"{source} has changed since its project was built, so the old build is used. "
            + $"Run `dotnet build \"{project}\"`";
        Assert.Equal(warns ? [warning] : [], folder.Load(path).Warnings);
    }

    [Theory]
    [InlineData("Mine/libfast.so", true)]
    [InlineData("Mine/libblas.so.3", true)]
    [InlineData("Mine/libfast.dylib", true)]
    [InlineData("Mine/runtimes/linux-x64/native/libfast.so", true)]
    [InlineData("lib/libfast.so", true)]
    [InlineData("elsewhere/imported.so", true)]
    [InlineData("elsewhere/other.so", false)]
    [InlineData("Mine/notes.txt", false)]
    public void A_changed_native_library_changes_the_hash_of_a_plugin(string library, bool matters)
    {
        folder.Files.Write("plugins.json", """{"folders": ["."], "libraries": ["lib"]}""");
        folder.Build("Mine/Mine.dll", Selector("mine") + Import(folder.Files.PathOf("elsewhere/imported.so")));
        string Hash(string content)
        {
            folder.Files.Write(library, content);
            return folder.Source().Load(folder.Files.Root).Find(PluginKind.Selector, "mine").File.Sha256();
        }

        Assert.Equal(matters, Hash("first") != Hash("second"));
    }

    [Fact]
    public void A_run_is_not_resumed_after_a_native_library_has_changed()
    {
        folder.Files.Write("plugins.json", """{"folders": ["."]}""");
        folder.Files.Write("Mine.cs", Selector("mine") + Import(folder.Files.Write("c/fast.so", "first")));
        string study = folder.Files.Write("study.yaml", """
            data: {target: y, simulate: {length: 40, replicates: 2, equations: {y: "normal(0, 1)"}}}
            models: {m: {fitter: linear, selector: mine, order: 1}}
            omit: report
            """);
        var options = new RunOptions { Folder = folder.Files.PathOf("out"), Resume = true };
        Lab.Host.Read(study).RunShard(1, 2, options);

        folder.Files.Write("c/fast.so", "second");

        var refusal = Assert.Throws<InputException>(() => Lab.Host.Read(study).Run(options));
        Assert.Contains("selector 'mine'", refusal.Message);
    }

    private static string Import(string library) => $$"""

        static class Native { [System.Runtime.InteropServices.DllImport(@"{{library}}")] static extern int Fast(); }
        """;
}
