using System.Reflection;
using System.Runtime.CompilerServices;
using Mono.Cecil;

namespace ModelHost.Tests.Architecture;

/// <summary>A type's layer is its folder in host/ModelHost, since public types share a namespace.</summary>
public class LayerTests
{
    private const string Facade = ".";

    // From the top down. A folder may use those on later lines, and none on its own.
    private static readonly string[][] Layers =
    [
        [Facade],
        ["Auto", "Conformance", "Scaffolding"],
        ["Execution"],
        ["Results", "Saving"],
        ["Evaluation"],
        ["Studies"],
        ["Smoothing"],
        ["Plugins"],
        ["Documents"],
        ["Expressions"],
    ];

    private static readonly Dictionary<string, string> Folders = SourceTypes.In("host/ModelHost")
        .Where(type => !type.IsNested)
        .DistinctBy(type => (type.Namespace, type.Name))
        .ToDictionary(
            type => $"{type.Namespace}.{type.Name}",
            type => type.File.Split('/') is [_, _, string folder, _, ..] ? folder : Facade);

    [Fact]
    public void Every_folder_of_the_host_has_a_layer() =>
        Assert.Equal(Folders.Values.Distinct().Order(), Layers.SelectMany(layer => layer).Order());

    [Fact]
    public void Each_layer_uses_only_those_below_it()
    {
        string[] upward = UpwardUses(Layers);

        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    [Fact]
    public void A_use_within_a_method_is_found_if_the_layers_are_turned_over() => Assert.Contains(
        "ModelHost.Execution.FitJob uses ModelHost.Saving.SavedModelWriter", UpwardUses([.. Layers.Reverse()]));

    [Fact]
    public void Only_tests_see_the_internals_of_the_host() => Assert.All(
        typeof(Study).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>(),
        friend => Assert.EndsWith(".Tests", friend.AssemblyName));

    private static string[] UpwardUses(string[][] layers)
    {
        int Depth(string folder) => Array.FindIndex(layers, layer => layer.Contains(folder));
        using var module = ModuleDefinition.ReadModule(typeof(Study).Assembly.Location);
        return
        [
            .. from type in module.Types
               let own = FolderOf(type)
               where own is not null
               from used in CompiledUses.Of(type)
               let other = FolderOf(used)
               where other is not null && other != own && Depth(other) <= Depth(own)
               select $"{type.FullName} uses {used.FullName}",
        ];
    }

    private static string FolderOf(TypeReference type) => Folders.GetValueOrDefault(type.FullName.Split('`')[0]);
}
