using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace ModelHost.Tests.Architecture;

public class ReferenceTests
{
    private static readonly string[] PluginFiles =
        Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "plugins"), "*.dll", SearchOption.AllDirectories);

    [Fact]
    public void The_contracts_reference_only_MEF_and_the_framework()
    {
        XDocument project = XDocument.Load(
            Repository.PathOf("abstractions/ModelHost.Abstractions/ModelHost.Abstractions.csproj"));

        Assert.Empty(project.Descendants("ProjectReference"));
        Assert.All(References(typeof(ISmoother).Assembly.Location), name => Assert.StartsWith("System.", name));
    }

    [Fact]
    public void A_plugin_references_neither_the_host_nor_another_plugin()
    {
        string[] projects = Directory.GetFiles(Repository.PathOf("plugins"), "*.csproj", SearchOption.AllDirectories);

        Assert.Equal(projects.Length - 1, PluginFiles.Length);
        Assert.All(PluginFiles, plugin => Assert.Empty(
            OwnReferences(plugin).Except(["ModelHost.Abstractions", "ModelHost.Numerics"])));
    }

    [Fact]
    public void The_host_references_no_plugin_and_the_report_only_the_tables()
    {
        Assert.Equal(
            ["ModelHost.Abstractions", "ModelHost.Common", "ModelHost.Data", "ModelHost.Reports", "ModelHost.Tables"],
            ReferencesOf("ModelHost").Except(["ModelHost.Numerics"]));
        Assert.Equal(["ModelHost.Abstractions", "ModelHost.Tables"], ReferencesOf("ModelHost.Reports"));
        Assert.Equal(["ModelHost.Abstractions"], ReferencesOf("ModelHost.Tables"));
        Assert.All(
            Directory.GetFiles(Repository.PathOf("host"), "*.csproj", SearchOption.AllDirectories)
                .SelectMany(project => XDocument.Load(project).Descendants("ProjectReference")),
            reference => Assert.DoesNotContain("plugins/", reference.Attribute("Include").Value));
    }

    [Fact]
    public void The_reader_of_data_knows_nothing_of_studies()
    {
        Assert.Equal(["ModelHost.Abstractions", "ModelHost.Common"], ReferencesOf("ModelHost.Data"));
        Assert.Empty(ReferencesOf("ModelHost.Common"));
    }

    [Fact]
    public void The_host_and_the_report_name_no_plugin_outside_the_defaults()
    {
        // The first are also words of the expression language, and the others name tables, columns or charts.
        string[] words = ["linear", "log", "sqrt", "poisson", "gamma", "bic", "aic", "gcv", "bias", "coverage"];
        string[] names = [.. Lab.Host.Plugins.Load(null).Plugins.Select(p => p.Name).Except(words)];

        // `auto` writes a study, and names plugins in it as any author does. scores.csv has fixed columns.
        // A script has a function `smooth` and an argument `errors`.
        string[] defaults =
            ["StudyDefaults.cs", "CandidateList.cs", "ScoreColumns.cs", "ScriptKind.cs", "ScriptSmoother.cs"];
        IEnumerable<string> named =
            from file in Directory.GetFiles(Repository.PathOf("host"), "*.cs", SearchOption.AllDirectories)
            where !file.Contains("/obj/") && !defaults.Contains(Path.GetFileName(file))
            let code = File.ReadAllText(file).Replace("<param name=\"", "", StringComparison.Ordinal)
            from name in names
            where code.Contains($"\"{name}\"")
            select $"{Path.GetFileName(file)}: {name}";

        Assert.Empty(named);
    }

    private static IEnumerable<string> ReferencesOf(string name) =>
        OwnReferences(Path.Combine(AppContext.BaseDirectory, $"{name}.dll"));

    private static IEnumerable<string> OwnReferences(string assembly) =>
        References(assembly).Where(name => name.StartsWith("ModelHost", StringComparison.Ordinal)).Order();

    private static string[] References(string assembly)
    {
        using var image = new PEReader(File.OpenRead(assembly));
        MetadataReader metadata = image.GetMetadataReader();
        return [.. metadata.AssemblyReferences.Select(
            handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name))];
    }
}
