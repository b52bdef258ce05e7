using System.Reflection;

namespace ModelHost.Plugins;

/// <summary>
/// Finds the built-in plugins among the program's own assemblies, where a reference to the package puts them.
/// </summary>
internal static class LinkedPlugins
{
    // Package.targets lists the projects under plugins/ in the host's metadata, under this key.
    private const string Key = "BuiltIns";

    /// <summary>Those that the program has, less those that it carries in a folder.</summary>
    public static IEnumerable<PluginFile> BuiltInsBesides(IReadOnlyList<PluginFile> carried) =>
        typeof(LinkedPlugins).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == Key).Value!.Split(' ')
            .Except(carried.Select(file => Path.GetFileNameWithoutExtension(file.Path)))
            .Order(StringComparer.Ordinal)
            .Select(Find)
            .OfType<Assembly>()
            .Select(assembly => PluginFile.Of(assembly, isBuiltIn: true));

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
