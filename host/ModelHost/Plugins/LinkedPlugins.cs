using System.Reflection;
using ModelHost.Documents;

namespace ModelHost.Plugins;

/// <summary>
/// Finds plugins among the program's own assemblies: its own, and the built-in ones that the package puts there.
/// </summary>
internal static class LinkedPlugins
{
    // Package.targets lists the projects under plugins/ in the host's metadata.
    private static readonly string[] BuiltIns = typeof(LinkedPlugins).Assembly
        .GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == nameof(BuiltIns)).Value!.Split(' ');

    /// <summary>The built-in assemblies that the program has, less those that it carries in a folder.</summary>
    public static IEnumerable<PluginFile> BuiltInsBesides(IReadOnlyList<PluginFile> carried) => BuiltIns
        .Except(carried.Select(file => Path.GetFileNameWithoutExtension(file.Path)))
        .Order(StringComparer.Ordinal)
        .Select(Find)
        .OfType<Assembly>()
        .Select(FileOf);

    /// <summary>The plugins that a class is marked as.</summary>
    /// <exception cref="InputException">It is marked as none, or wrongly.</exception>
    public static IReadOnlyList<PluginInfo> Exports(Type type) =>
        PluginExports.Of([type], FileOf(type.Assembly)) is { Count: > 0 } plugins ? plugins : throw new InputException(
            default(Place), $"{type.Name} is no plugin. Give it a contract and a name, as `modelhost new` does");

    /// <summary>Describes the class of an instance. One that is not marked goes by its own name.</summary>
    public static PluginInfo Describe(Type type, PluginKind kind)
    {
        PluginAttribute? mark = type.GetCustomAttributes<PluginAttribute>()
            .FirstOrDefault(attribute => attribute.ContractType == PluginExports.ContractOf(kind));
        string name = mark?.Name ?? Option.KeyOf(type.Name);
        return new PluginInfo(kind, name, mark?.Description ?? "", type, FileOf(type.Assembly))
        {
            IsExported = mark is not null,
        };
    }

    private static PluginFile FileOf(Assembly assembly) =>
        PluginFile.Of(assembly, isBuiltIn: BuiltIns.Contains(assembly.GetName().Name));

    private static Assembly? Find(string name)
    {
        try
        {
            return Assembly.Load(name);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}

/// <summary>A plugin class that the program put in its service collection.</summary>
internal sealed record RegisteredPlugin(PluginInfo Plugin);
