using System.Reflection;
using ModelHost.Plugins;
using static ModelHost.Tests.Plugins.PluginFolder;

namespace ModelHost.Tests.Plugins;

public sealed class LoadingTests : IDisposable
{
    private readonly PluginFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_lone_file_is_compiled_once_and_again_when_it_changes()
    {
        folder.Files.Write("Mine.cs", Selector("mine", "MathNet.Numerics.SpecialFunctions.Factorial(3)"));
        Assert.Equal(6, Score(folder.Load(), "mine"));
        string entry = Assert.Single(Directory.GetFiles(folder.Cache));
        File.SetLastWriteTimeUtc(entry, DateTime.UnixEpoch);

        Assert.Equal(6, Score(folder.Load(), "mine"));
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(entry));

        folder.Files.Write("Mine.cs", Selector("mine", "7"));
        Assert.Equal(7, Score(folder.Load(), "mine"));
    }

    [Fact]
    public void A_damaged_or_unwritable_cache_costs_only_time()
    {
        folder.Files.Write("Mine.cs", Selector("mine"));
        folder.Load();
        string entry = Assert.Single(Directory.GetFiles(folder.Cache));
        File.WriteAllBytes(entry, File.ReadAllBytes(entry)[..700]);
        Assert.Equal(1, Score(folder.Load(), "mine"));

        Directory.Delete(folder.Cache, recursive: true);
        File.WriteAllText(folder.Cache, "a file where the folder should be");
        Assert.Equal(1, Score(folder.Load(), "mine"));
    }

    [Fact]
    public void A_compile_error_gives_its_place_and_spares_the_other_plugins()
    {
        string broken = folder.Files.Write("Broken.cs", Selector("broken", "squars"));
        folder.Files.Write("Sound.cs", Selector("sound"));

        PluginCatalog catalog = folder.Load();

        Assert.StartsWith($"{broken}:6:71: error CS0103: The name 'squars'", Assert.Single(catalog.Faults).ToString());
        Assert.Equal("sound", Assert.Single(catalog.Plugins).Name);
    }

    [Theory]
    [InlineData("[Selector(\"mine\", \"For a test.\")]", "", "Fixed is not exported. Mark it [Selector(")]
    [InlineData("[Selector(", "[Smoother(", "Fixed is marked [Smoother] but is no ISmoother")]
    [InlineData("mine", "My Own", "selector 'My Own' needs a name in lower case")]
    public void A_malformed_export_is_explained(string text, string replacement, string cause)
    {
        folder.Files.Write("Mine.cs", Selector("mine").Replace(text, replacement));

        PluginCatalog catalog = folder.Load();

        Assert.StartsWith(
            cause, Assert.Single([.. catalog.Faults, .. catalog.Plugins.Select(p => p.LoadFault())]).Cause);
    }

    [Fact]
    public void A_plugin_that_ships_its_own_contracts_loads()
    {
        folder.Build("Mine/Mine.dll", Selector("mine", "2"));
        File.Copy(Contracts.Assembly.Location, folder.Files.PathOf($"Mine/{Contracts.Name}.dll"));

        Assert.Equal(2, Score(folder.Load(), "mine"));
    }

    [Theory]
    [InlineData("ModelHost.Numerics")]
    [InlineData("MathNet.Numerics")]
    public void Lone_files_and_assemblies_use_the_hosts_copy_of_a_shared_library(string name)
    {
        Assembly library = Assembly.Load(name);
        Type type = library.GetExportedTypes().First(one => one is { IsGenericType: false, IsNested: false });
        string identity = $"typeof({type.FullName}).TypeHandle.Value";
        folder.Files.Write("Lone.cs", Selector("lone", identity));
        folder.Build("Bare/Bare.dll", Selector("bare", identity));
        folder.Build("Laden/Laden.dll", Selector("laden", identity));
        File.Copy(library.Location, folder.Files.PathOf($"Laden/{name}.dll"));

        PluginCatalog catalog = folder.Load();

        Assert.All(["lone", "bare", "laden"], plugin => Assert.Equal(type.TypeHandle.Value, Score(catalog, plugin)));
    }

    [Theory]
    [InlineData("ModelHost.Numerics", "0.1.0")]
    [InlineData("MathNet.Numerics", "4.15.0")]
    public void A_plugin_keeps_its_own_copy_of_a_library_that_the_hosts_cannot_replace(string name, string version)
    {
        string code = "public static class Former { public static int Edition() => 3; }";
        string library = folder.Build($"Mine/{name}.dll", Library(version, code));
        folder.Build("Mine/Mine.dll", Selector("mine", "Former.Edition()"), library);

        Assert.Equal(3, Score(folder.Load(), "mine"));
    }

    [Fact]
    public void A_plugin_built_for_later_contracts_is_refused_with_both_versions()
    {
        string future = folder.Build($"Mine/{Contracts.Name}.dll", Library("9.2.0", "public interface IFuture;"));
        folder.Build("Mine/Mine.dll", "public class Mine : IFuture;", future);

        Assert.StartsWith(
            $"it was built for ModelHost.Abstractions 9.2.0, and this ModelHost has {Contracts.Version.ToString(3)}",
            Assert.Single(folder.Load().Faults).Cause);
    }

    [Theory]
    [InlineData("0.1.0", "0.1.3", true)]
    [InlineData("0.1.0", "0.2.0", true)]
    [InlineData("0.1.0", "2.0.0", true)]
    [InlineData("0.2.1", "0.2.0", false)]
    [InlineData("1.4.0", "1.1.0", false)]
    public void A_plugin_runs_on_its_own_release_and_every_later_one(string built, string offered, bool compatible) =>
        Assert.Equal(compatible, Contracts.AreCompatible(new Version(built), new Version(offered)));

    [Fact]
    public void Two_plugins_with_one_name_are_an_error_naming_both_paths()
    {
        string first = folder.Files.Write("First.cs", Selector("same"));
        string second = folder.Build("Second/Second.dll", Selector("same"));

        string message = Assert.Throws<InputException>(() => folder.Load()).Message;

        Assert.StartsWith($"selector 'same' is exported by {first} and by {second}", message);
    }

    [Fact]
    public void Stray_files_are_skipped_unless_they_are_named()
    {
        folder.Build("Loose.dll", Selector("loose"));
        folder.Build("Plain.dll", "public class Plain;");
        folder.Files.Write("native.dll", "\u007fELF and so on");
        folder.Files.Write("blas/blas.dll", "");
        folder.Files.Write("Notes.cs", "not even C#");

        PluginCatalog catalog = folder.Load();

        Assert.Empty(catalog.Faults);
        Assert.Equal("loose", Assert.Single(catalog.Plugins).Name);
        Assert.Equal("it is not a .NET assembly", Assert.Single(folder.Load("native.dll").Faults).Cause);
    }

    [Fact]
    public void Two_plugins_each_get_their_own_version_of_a_library()
    {
        foreach ((string name, int version) in new[] { ("older", 1), ("newer", 2) })
        {
            string code = $"public static class Shared {{ public static int Edition() => {version}; }}";
            string library = folder.Build($"{name}/Shared.dll", Library($"{version}.0.0", code));
            folder.Build($"{name}/{name}.dll", Selector(name, "Shared.Edition()"), library);
        }

        PluginCatalog catalog = folder.Load();

        Assert.Equal((1, 2), (Score(catalog, "older"), Score(catalog, "newer")));
    }

    [Fact]
    public void Settings_add_folders_and_libraries_and_switch_plugins_off()
    {
        folder.Build("lib/Shared.dll", "public static class Shared { public static int Edition() => 4; }");
        folder.Files.Write("mine/Mine.cs", Selector("mine", "Shared.Edition()"));
        folder.Files.Write("plugins.json", """{"folders": ["mine/"], "libraries": ["lib"], "disabled": ["gcv"]}""");

        PluginCatalog catalog = folder.Source().Load(folder.Files.Root);

        Assert.Equal(4, Score(catalog, "mine"));
        Assert.Null(catalog.Find(PluginKind.Selector, "gcv"));
        Assert.NotNull(catalog.Find(PluginKind.Selector, "bic"));
    }

    private static string Library(string version, string code) =>
        $"[assembly: System.Reflection.AssemblyVersion(\"{version}\")] {code}";
}
