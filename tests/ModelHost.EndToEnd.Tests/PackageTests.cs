using System.IO.Compression;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;

namespace ModelHost.EndToEnd.Tests;

/// <summary>The packages, used outside the checkout.</summary>
public sealed class PackageTests : IClassFixture<PackedFeed>, IDisposable
{
    private const string NoServers = "--disable-build-servers";

    // Reads a study and its data, compiles a lone plugin that uses Numerics, and saves and loads a model.
    private const string StudyProgram = """
        var host = new ModelHost.StudyHost(new ModelHost.ModelHostOptions { CacheFolder = null });
        Console.WriteLine(host.Read("study.yaml").Run().Failures.Count);
        Console.WriteLine(host.LoadModel("results/study/models/additive.json").Forecast(4).Count);
        """;

    private static readonly string FirstRelease = Repository.PathOf("tests/ModelHost.Tests/Fixtures/release-0.1.0");

    private readonly PackedFeed feed;
    private readonly ScratchFolder folder;

    public PackageTests(PackedFeed feed)
    {
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable("MODELHOST_TEST_PACKAGE") == "1", "Slow: set MODELHOST_TEST_PACKAGE=1.");
        (this.feed, folder) = (feed, new ScratchFolder());
        folder.Write("Directory.Build.props", $"""
            <Project>
              <PropertyGroup>
                <RestorePackagesPath>{feed.Cache}</RestorePackagesPath>
                <RestoreAdditionalProjectSources>{feed.Folder}</RestoreAdditionalProjectSources>
              </PropertyGroup>
            </Project>
            """);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_root_packs_three_libraries_and_the_tool_each_with_a_readme_and_symbols()
    {
        string[] libraries = ["ModelHost", "ModelHost.Abstractions", "ModelHost.Numerics"];
        string[] tools =
            ["ModelHost.Cli", "ModelHost.Cli.any", $"ModelHost.Cli.{RuntimeInformation.RuntimeIdentifier}"];

        Assert.Equal(
            libraries.Concat(tools).Select(id => feed.PathOf(id)).Order(),
            Directory.GetFiles(feed.Folder, "*.nupkg").Order());
        Assert.All([.. libraries, .. tools], id => Assert.Contains("PACKAGE.md", feed.Entries(id)));
        Assert.All(libraries, id => Assert.Equal(
            NamesOf(feed.Entries(id), ".dll"), NamesOf(feed.Entries(id, "snupkg"), ".pdb")));
        Assert.All(libraries, id => Assert.Equal(
            NamesOf(feed.Entries(id), ".dll"), NamesOf(feed.Entries(id).Where(e => e.StartsWith('l')), ".xml")));
    }

    [Fact]
    public void The_tool_is_compiled_for_this_platform_and_its_portable_form_writes_the_same_results()
    {
        string study = Repository.PathOf("examples/lynx.yaml");
        ZipFile.ExtractToDirectory(feed.PathOf("ModelHost.Cli.any"), folder.PathOf("any"));

        folder.RunProgram(feed.InstalledTool, "run", study, "--out", "installed").Expect(0);
        Dotnet("any/tools/net10.0/any/ModelHost.Cli.dll", "run", study, "--out", "portable");

        Assert.All(OwnAssemblies(Path.GetDirectoryName(feed.InstalledTool)), file => Assert.True(IsImage(file), file));
        Assert.All(OwnAssemblies(folder.PathOf("any")), file => Assert.False(IsImage(file), file));
        Assert.All([Path.GetDirectoryName(feed.InstalledTool), folder.PathOf("any")], tool => Assert.Contains(
            "\"rollForward\": \"Major\"",
            File.ReadAllText(Directory.GetFiles(tool, "*.runtimeconfig.json", SearchOption.AllDirectories).First())));
        Assert.Equal(20, ResultTable.Read(folder.PathOf("installed"), "forecasts").Length);
        Assert.Equal(
            File.ReadAllText(folder.PathOf("installed/forecasts.csv")),
            File.ReadAllText(folder.PathOf("portable/forecasts.csv")));
    }

    [Fact]
    public void A_scaffolded_project_builds_with_no_checkout_and_uses_the_hosts_libraries()
    {
        folder.RunProgram(feed.InstalledTool, "new", "fitter", "MyFitter", "--project").Expect(0);
        folder.Write("MyFitter/Shared.cs", SelectorThatUsesNumerics());

        Dotnet("build", "MyFitter", "--packages", folder.PathOf("cache"), NoServers);

        ToolResult check = folder.RunProgram(feed.InstalledTool, "plugins", "check", "MyFitter").Expect(0);
        Assert.Contains("selector 'shared'", check.Output);
        Assert.Contains("fitter 'my-fitter'", check.Output);
        Assert.Single(Directory.GetFiles(folder.PathOf("MyFitter/bin"), "*.dll", SearchOption.AllDirectories));

        folder.Write("MyFitter/Shared.cs", SelectorThatUsesNumerics().Replace("Factorial(1)", "Factorial(-1)"));
        Assert.Contains("Shared.cs has changed", folder.RunProgram(feed.InstalledTool, "plugins").Expect(0).Errors);
        Dotnet("build", "MyFitter", "--packages", folder.PathOf("cache"), NoServers);

        check = folder.RunProgram(feed.InstalledTool, "plugins", "check", "MyFitter").Expect(1);
        Assert.DoesNotContain("has changed", check.Errors);
        Assert.Contains("(in Shared.Score, Shared.cs:10)", check.Output);
    }

    [Theory]
    [InlineData("its own package")]
    [InlineData("this package")]
    public void A_project_that_the_first_release_scaffolded_builds_and_passes_the_checks(string contracts)
    {
        Copy($"{FirstRelease}/project/OldSmoother.csproj", "OldSmoother");
        Copy($"{FirstRelease}/source/OldSmoother.cs", "OldSmoother");
        Copy(
            contracts == "this package"
                ? feed.PathOf("ModelHost.Abstractions")
                : $"{FirstRelease}/project/packages/ModelHost.Abstractions.0.1.0.nupkg",
            "OldSmoother/packages");

        Dotnet("build", "OldSmoother", "--packages", folder.PathOf("cache"), NoServers);

        ToolResult check = folder.RunProgram(feed.InstalledTool, "plugins", "check", "OldSmoother").Expect(0);
        Assert.Contains("ok      finite with ties", check.Output);
    }

    [Fact]
    public void One_reference_serves_a_project_and_its_published_forms()
    {
        WriteProject(
            $"""<ItemGroup><PackageReference Include="ModelHost" Version="{PackedFeed.Version}" /></ItemGroup>""");
        folder.Write("app/Program.cs", ProgramAndStudy(out string expected));

        Assert.EndsWith(expected, Dotnet("run", "--project", "app", NoServers).Output);
        AssertRestoredFromFeed();

        Dotnet("publish", "app", "-o", "published", NoServers);
        Assert.Equal(expected, folder.RunProgram(folder.PathOf("published/app")).Expect(0).Output);

        Dotnet("publish", "app", "-o", "single", "-p:PublishSingleFile=true", "--no-self-contained", NoServers);
        File.Delete(folder.PathOf("Shared.cs"));
        folder.Write("study.yaml", File.ReadAllText(folder.PathOf("study.yaml")).Replace("shared", "bic"));
        Assert.Equal(expected, folder.RunProgram(folder.PathOf("single/app")).Expect(0).Output);
    }

    [Fact]
    public void One_reference_serves_a_lone_file_which_is_told_how_to_publish()
    {
        folder.Write("app/app.cs", $"#:package ModelHost@{PackedFeed.Version}\n{ProgramAndStudy(out string expected)}");
        string[] flags = ["--artifacts-path", folder.PathOf("build"), NoServers];

        Assert.EndsWith(expected, Dotnet(["run", "app/app.cs", .. flags]).Output);
        AssertRestoredFromFeed();
        Assert.Contains(
            "#:property PublishAot=false", folder.RunProgram("dotnet", ["publish", "app/app.cs", .. flags]).Output);
    }

    [Fact]
    public void A_program_that_imports_the_built_ins_from_a_checkout_as_the_first_release_said_still_runs()
    {
        WriteProject($"""
            <ItemGroup>
              <ProjectReference Include="{Repository.PathOf("host/ModelHost/ModelHost.csproj")}" />
            </ItemGroup>
            <Import Project="{Repository.PathOf("plugins/BuiltIns.targets")}" />
            """);
        File.Copy($"{FirstRelease}/program/Program.cs", folder.PathOf("app/Program.cs"));
        File.Delete(folder.PathOf("Directory.Build.props"));

        ToolResult run = Dotnet(["run", "--project", "app", .. feed.BuildFlags]);

        Assert.StartsWith("y(-1): Dropped\ny(-2): Smooth\ny(-3): Dropped\nstep 1: ", run.Output);
    }

    private static string SelectorThatUsesNumerics() => """
        using ModelHost.Abstractions;

        [Selector("shared", "BIC, by way of the shared libraries.")]
        public sealed class Shared : ISelector
        {
            public double Score(int count, double squares, double degrees)
            {
                double[] ones = new ModelHost.Numerics.LeastSquares(2, [], intercept: true).Fit([0.0, 2.0]).Residuals;
                double one = System.Numerics.Tensors.TensorPrimitives.Max<double>(ones);
                one *= MathNet.Numerics.SpecialFunctions.Factorial(1);
                return degrees >= count
                    ? double.PositiveInfinity
                    : count * Math.Log(squares / count) + one * degrees * Math.Log(count);
            }
        }
        """;

    private static IEnumerable<string> NamesOf(IEnumerable<string> files, string extension) =>
        files.Where(file => Path.GetExtension(file) == extension).Select(Path.GetFileNameWithoutExtension).Order();

    private static string[] OwnAssemblies(string root)
    {
        var everywhere =
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.None };
        string[] files = Directory.GetFiles(root, "ModelHost*.dll", everywhere);
        Assert.Contains(files, file => file.EndsWith("ModelHost.Selectors.dll", StringComparison.Ordinal));
        return files;
    }

    private static bool IsImage(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        return image.PEHeaders.CorHeader.ManagedNativeHeaderDirectory.Size > 0;
    }

    /// <summary>The manual's first program, which then runs a study that is written here.</summary>
    private string ProgramAndStudy(out string output)
    {
        Copy(Repository.PathOf("examples/data/lynx.csv"), "");
        folder.Write("Shared.cs", SelectorThatUsesNumerics());
        folder.Write("plugins.json", """{"folders": ["."]}""");
        folder.Write("study.yaml", """
            data: {file: lynx.csv, target: lynx, transform: log10}
            tests: [keenan]
            models:
              additive: {fitter: backfitting, selector: shared, order: 2}
              others: {fitter: [linear, threshold], order: 2}
            forecast: {horizon: 2}
            backtest: {last: 10}
            """);
        output = Manual.Blocks("docs/library.md", "text")[0] + "0\n4\n";
        return Manual.Blocks("docs/library.md", "csharp")[0] + StudyProgram;
    }

    private void WriteProject(string references) => folder.Write("app/app.csproj", $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
          </PropertyGroup>
          {references}
        </Project>
        """);

    private void AssertRestoredFromFeed() => Assert.Equal(
        File.ReadAllBytes(feed.PathOf("ModelHost")),
        File.ReadAllBytes($"{feed.Cache}/modelhost/{PackedFeed.Version}/modelhost.{PackedFeed.Version}.nupkg"));

    private void Copy(string file, string into) => File.Copy(
        file, Path.Combine(Directory.CreateDirectory(folder.PathOf(into)).FullName, Path.GetFileName(file)));

    private ToolResult Dotnet(params string[] arguments) => folder.RunProgram("dotnet", arguments).Expect(0);
}
