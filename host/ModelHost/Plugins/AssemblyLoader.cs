using System.Reflection;
using System.Runtime.Loader;
using McMaster.NETCore.Plugins.Loader;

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
        // The library's PluginLoader would also parse the host's runtime configuration, once for every plugin.
        AssemblyLoadContextBuilder builder = new AssemblyLoadContextBuilder().SetMainAssemblyPath(file.Path);
        if (Path.ChangeExtension(file.Path, ".runtimeconfig.json") is var configuration && File.Exists(configuration))
        {
            builder.TryAddAdditionalProbingPathFromRuntimeConfig(configuration, includeDevConfig: true, out _);
        }

        foreach (AssemblyName name in references.Where(SharedLibraries.Replaces).Prepend(Contracts.Assembly.GetName()))
        {
            builder.PreferDefaultLoadContextAssembly(name);
        }

        return WithLibraries(file, builder.Build().LoadFromAssemblyPath(file.Path));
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
