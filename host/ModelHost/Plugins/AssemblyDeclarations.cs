using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace ModelHost.Plugins;

/// <summary>
/// Reads the plugins of an assembly from its metadata. Reflection would not do: it runs module initialisers and the
/// constructors of attributes.
/// </summary>
internal static class AssemblyDeclarations
{
    /// <param name="image">The assembly. This closes it.</param>
    /// <param name="file">The file that it is, or was compiled from.</param>
    /// <param name="load">Loads the assembly, once one of its plugins is wanted.</param>
    /// <exception cref="InputException">A name is unfit, or a plugin class lacks its attribute.</exception>
    public static IReadOnlyList<PluginDeclaration> Read(Stream image, PluginFile file, Func<Assembly> load)
    {
        using var reader = new PEReader(image);
        using var libraries = new MetadataLibraries(file.Dependencies);
        MetadataReader metadata = reader.GetMetadataReader();
        MetadataType[] classes = [.. libraries.TypesOf(metadata).Where(type => !type.IsAbstract)];

        file = file with { Imports = [.. Imports(metadata)] };
        var exports = new Lazy<IReadOnlyList<PluginInfo>>(() => PluginExports.Of(load(), file));
        PluginClass Export(PluginKind kind, string name) => PluginClass.Of(
            exports.Value.FirstOrDefault(plugin => plugin.Kind == kind && plugin.Name == name)?.Type
            ?? throw new InputException(new Place(file.Path), $"the class marked '{name}' is not exported"));

        List<PluginDeclaration> plugins = [];
        foreach (MetadataType type in classes)
        {
            foreach ((PluginKind kind, string? name, string description) in DeclaredExports.Of(type))
            {
                if (name is not null)
                {
                    PluginExports.VerifyName(kind, name, file);
                    plugins.Add(new PluginDeclaration(kind, name, description, file, () => Export(kind, name))
                    {
                        Version = metadata.GetAssemblyDefinition().Version,
                        MayHaveOptions = type.Constructors.Any(parameters => parameters.Length > 0),
                    });
                }
            }
        }

        if (plugins.Count == 0)
        {
            RefuseUnnamed(classes, file);
        }

        return plugins;
    }

    private static IEnumerable<string> Imports(MetadataReader metadata) => metadata.MethodDefinitions
        .Select(method => metadata.GetMethodDefinition(method).GetImport().Module)
        .Where(module => !module.IsNil)
        .Distinct()
        .Select(module => metadata.GetString(metadata.GetModuleReference(module).Name));

    private static void RefuseUnnamed(MetadataType[] classes, PluginFile file)
    {
        foreach (MetadataType type in classes.Where(type => type.IsPublic))
        {
            if (DeclaredExports.KindsOf(type).ToArray() is [PluginKind kind, ..])
            {
                throw !DeclaredExports.Of(type).Any()
                    ? PluginExports.Unmarked(type.Name, kind, file)
                    : new InputException(
                        new Place(file.Path),
                        $"{type.Name} has no name that can be read without running its code. Replace the attributes "
                        + $"that export it with {PluginExports.MarkFor(kind)}");
            }
        }
    }
}
