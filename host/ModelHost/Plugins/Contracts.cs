using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace ModelHost.Plugins;

/// <summary>The contracts that the host and its plugins share, and which versions of them go together.</summary>
internal static class Contracts
{
    public static Assembly Assembly => typeof(ISmoother).Assembly;

    public static string Name { get; } = Assembly.GetName().Name!;

    public static Version Version { get; } = Assembly.GetName().Version!;

    /// <summary>
    /// Whether a plugin built against one version runs on another. The contracts only ever grow, so it runs on every
    /// later one.
    /// </summary>
    public static bool AreCompatible(Version built, Version offered) => built <= offered;

    /// <summary>The assemblies that one was built against. Nothing in the file is loaded or run.</summary>
    /// <exception cref="BadImageFormatException">The file is not a .NET assembly.</exception>
    public static IReadOnlyList<AssemblyName> ReferencesOf(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        MetadataReader metadata = image.HasMetadata ? image.GetMetadataReader() : throw new BadImageFormatException();
        return
        [
            .. metadata.AssemblyReferences
                .Select(metadata.GetAssemblyReference)
                .Select(used => new AssemblyName { Name = metadata.GetString(used.Name), Version = used.Version }),
        ];
    }
}
