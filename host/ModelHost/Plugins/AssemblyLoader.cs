using System.Reflection;
using System.Runtime.Loader;
using McMaster.NETCore.Plugins;

namespace ModelHost.Plugins;

/// <summary>Loads a plugin file in a context of its own, so that its libraries meet no other plugin's.</summary>
internal sealed class AssemblyLoader
{
    // The libraries of a plugins.json are loaded once, here, so that they are compiled once.
    private readonly AssemblyLoadContext shared = new("shared libraries");

    /// <param name="file">An assembly.</param>
    /// <param name="references">Those of its references of which it may carry a copy.</param>
    public Assembly Load(PluginFile file, IEnumerable<AssemblyName> references)
    {
        AssemblyName[] fromHost = [Contracts.Assembly.GetName(), .. references.Where(SharedLibraries.Replaces)];
        return WithLibraries(file, PluginLoader
            .CreateFromAssemblyFile(file.Path, config => Array.ForEach(fromHost, config.SharedAssemblies.Add))
            .LoadDefaultAssembly());
    }

    /// <param name="file">A source file.</param>
    /// <param name="image">What it was compiled to.</param>
    public Assembly Load(PluginFile file, byte[] image) =>
        WithLibraries(file, new AssemblyLoadContext(file.Path).LoadFromStream(new MemoryStream(image)));

    private Assembly WithLibraries(PluginFile file, Assembly assembly)
    {
        AssemblyLoadContext.GetLoadContext(assembly)!.Resolving += (_, name) =>
            file.Dependencies.FirstOrDefault(path => Path.GetFileNameWithoutExtension(path) == name.Name) is { } library
                ? shared.LoadFromAssemblyPath(library)
                : null;
        return assembly;
    }
}
