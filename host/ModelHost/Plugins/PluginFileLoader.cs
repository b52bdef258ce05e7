using System.Reflection;
using System.Runtime.Loader;
using McMaster.NETCore.Plugins;

namespace ModelHost.Plugins;

/// <summary>Loads a plugin file in a context of its own, so that its libraries meet no other plugin's.</summary>
internal sealed class PluginFileLoader(SourceCache sources)
{
    // The libraries of a plugins.json are loaded once, here, so that they are compiled once.
    private readonly AssemblyLoadContext shared = new("shared libraries");

    /// <summary>The file's plugins; none if a search came upon a file that has nothing to do with them.</summary>
    /// <exception cref="InputException">It is meant to be a plugin, but cannot be used.</exception>
    public IReadOnlyList<PluginInfo> Load(PluginFile file)
    {
        if (file.Linked is { } linked)
        {
            return PluginExports.Of(linked, file);
        }

        if (PluginFile.IsProject(file.Path))
        {
            throw new InputException(new Place(file.Path), "it has not been built. Run `dotnet build` in its folder");
        }

        Assembly? assembly = PluginFile.IsSource(file.Path) ? LoadSource(file) : LoadAssembly(file);
        IReadOnlyList<PluginInfo> plugins = assembly is null ? [] : Exports(assembly, file);
        return plugins.Count == 0 && file.IsNamed
            ? throw new InputException(new Place(file.Path), "it exports no plugin. `modelhost new` writes an example")
            : plugins;
    }

    private Assembly? LoadSource(PluginFile file) => sources.Compile(file) is { } image
        ? new AssemblyLoadContext(file.Path).LoadFromStream(new MemoryStream(image))
        : null;

    private static Assembly? LoadAssembly(PluginFile file)
    {
        // A built-in plugin carries no library, so it finds the host's without being told.
        IReadOnlyList<AssemblyName> references = file.IsBuiltIn ? [] : ReferencesOf(file);
        if (!file.IsBuiltIn && !IsBuiltOnContracts(file, references))
        {
            return null;
        }

        AssemblyName[] fromHost = [Contracts.Assembly.GetName(), .. references.Where(SharedLibraries.Replaces)];
        return PluginLoader
            .CreateFromAssemblyFile(file.Path, config => Array.ForEach(fromHost, config.SharedAssemblies.Add))
            .LoadDefaultAssembly();
    }

    private static IReadOnlyList<AssemblyName> ReferencesOf(PluginFile file)
    {
        try
        {
            return Contracts.ReferencesOf(file.Path);
        }
        catch (BadImageFormatException)
        {
            bool expected = file.IsNamed || File.Exists(Path.ChangeExtension(file.Path, ".deps.json"));
            return expected ? throw new InputException(new Place(file.Path), "it is not a .NET assembly") : [];
        }
    }

    private static bool IsBuiltOnContracts(PluginFile file, IReadOnlyList<AssemblyName> references)
    {
        AssemblyName? newer = references.FirstOrDefault(used =>
            (used.Name == Contracts.Name || used.Name == SharedLibraries.Numerics)
            && !Contracts.AreCompatible(used.Version!, Contracts.Version));
        if (newer is not null)
        {
            string offered = Contracts.Version.ToString(3);
            throw new InputException(
                new Place(file.Path),
                $"it was built for {newer.Name} {newer.Version!.ToString(3)}, and this ModelHost has {offered}. "
                + $"Update ModelHost, or build the plugin against {offered}");
        }

        return references.Any(used => used.Name == Contracts.Name);
    }

    private IReadOnlyList<PluginInfo> Exports(Assembly assembly, PluginFile file)
    {
        AssemblyLoadContext.GetLoadContext(assembly)!.Resolving += (_, name) =>
            file.Dependencies.FirstOrDefault(path => Path.GetFileNameWithoutExtension(path) == name.Name) is { } library
                ? shared.LoadFromAssemblyPath(library)
                : null;
        return PluginExports.Of(assembly, file);
    }
}
