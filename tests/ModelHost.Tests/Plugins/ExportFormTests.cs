using ModelHost.Plugins;

namespace ModelHost.Tests.Plugins;

/// <summary>Release 0.1.0 loaded whatever MEF exports. Each such form is listed without running its code.</summary>
public sealed class ExportFormTests : IDisposable
{
    private const string Usings = "using System.ComponentModel.Composition;\nusing ModelHost.Abstractions;\n";
    private const string Metadata = """[ExportMetadata("Name", "old"), ExportMetadata("Description", "As it was.")]""";
    private const string Score = "public double Score(int count, double squares, double degrees) => 7;";
    private const string Class = $$"""public sealed class Old : ISelector { {{Score}} }""";

    private const string OwnExport = """
        [MetadataAttribute, AttributeUsage(AttributeTargets.Class)]
        public sealed class OwnAttribute(string description, string name) : ExportAttribute(typeof(ISelector))
        {
            public string Name => name;
            public string Description => description;
        }

        """;

    private const string OwnMetadata = """
        [MetadataAttribute, AttributeUsage(AttributeTargets.Class)]
        public sealed class AboutAttribute(string id = "", string text = "") : Attribute
        {
            public string Name { get; set; } = id;
            public string Description { get; set; } = text;
            public DayOfWeek Day { get; set; }
        }

        [Export(typeof(ISelector))]
        """;

    private const string Inherited = $$"""
        [InheritedExport(typeof(ISelector))] {{Metadata}}
        public abstract class Base<T> : ISelector { {{Score}} }

        """;

    private readonly PluginFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData($"[Export(typeof(ISelector))] {Metadata} {Class}")]
    [InlineData($"[Export(\"ModelHost.Abstractions.ISelector\")] {Metadata} {Class}")]
    [InlineData($"[Export(null, typeof(ISelector)), Export(typeof(object))] {Metadata} {Class}")]
    [InlineData($"[InheritedExport(typeof(ISelector))] {Metadata} {Class}")]
    [InlineData($"{Inherited} public sealed class Old : Base<int>;")]
    [InlineData($"{OwnExport} [Own(\"As it was.\", \"old\")] {Class}")]
    [InlineData($"{OwnMetadata} [About(\"old\", \"As it was.\")] {Class}")]
    [InlineData($"{OwnMetadata} [About(Day = DayOfWeek.Friday, Name = \"old\", Description = \"As it was.\")] {Class}")]
    [InlineData(
        $$"""class Old : ISelector { {{Score}} [Export(typeof(ISelector))] {{Metadata}} public Old It => this; }""")]
    [InlineData($$"""
        [Selector("old", "As it was.")] {{Class}}
        [Selector("old", "A draft."), PartNotDiscoverable] public sealed class Draft : ISelector { {{Score}} }
        """)]
    public void Each_form_is_found_in_a_lone_file_and_in_an_assembly(string source)
    {
        folder.Files.Write("lone/Old.cs", Usings + source + Initialiser("lone"));
        folder.Build("built/Old.dll", Usings + source + Initialiser("built"));

        AssertListedAndThenLoaded("lone");
        AssertListedAndThenLoaded("built");
    }

    [Theory]
    [InlineData(OwnExport, $"[Own(\"As it was.\", \"old\")] {Class}")]
    [InlineData(Inherited, "public sealed class Old : Base<ISelector>;")]
    public void The_export_may_be_defined_in_a_library(string library, string source)
    {
        string kit = folder.Build("Old/Kit.dll", Usings + library);
        folder.Build("Old/Old.dll", Usings + source + Initialiser("Old"), kit);

        AssertListedAndThenLoaded("Old");
    }

    [Fact]
    public void An_export_with_no_name_is_refused_with_the_way_out()
    {
        folder.Files.Write("Old.cs", $"{Usings}[Export(typeof(ISelector))] {Class}");

        Assert.Equal(
            "Old has no name. Replace the attributes that export it with [Selector(\"name\", \"What it is.\")]",
            Assert.Single(folder.Load().Faults).Cause);
    }

    private string Initialiser(string place) => $$"""

        static class Start
        {
            [System.Runtime.CompilerServices.ModuleInitializer]
            internal static void Run() => File.WriteAllText(@"{{folder.Files.PathOf(place + ".ran")}}", "");
        }
        """;

    private void AssertListedAndThenLoaded(string place)
    {
        PluginCatalog catalog = folder.Load(place);

        Assert.Empty(catalog.Faults);
        PluginInfo plugin = Assert.Single(catalog.Plugins);
        Assert.Equal((PluginKind.Selector, "old", "As it was."), (plugin.Kind, plugin.Name, plugin.Description));
        Assert.False(File.Exists(folder.Files.PathOf(place + ".ran")));
        Assert.Equal(7, PluginFolder.Score(catalog, "old"));
        Assert.True(File.Exists(folder.Files.PathOf(place + ".ran")));
    }
}
