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

        (MetadataType Type, DeclaredExport Export)[] declared =
            [.. classes.SelectMany(DeclaredExports.Of, (type, export) => (type, export))];
        var computed = new ComputedNames(
            file, [.. declared.Where(one => one.Export.IsComputed).Select(one => one.Export.Kind)], exports);

        List<PluginDeclaration> plugins = [];
        foreach ((MetadataType type, DeclaredExport export) in declared)
        {
            if (NameOf(export, file) is { } name)
            {
                plugins.Add(new(export.Kind, name, export.Description, file, () => Export(export.Kind, name))
                {
                    Version = metadata.GetAssemblyDefinition().Version,
                    MayHaveOptions = type.Constructors.Any(parameters => parameters.Length > 0),
                    Computed = export.IsComputed ? computed : null,
                });
            }
        }

        if (plugins.Count == 0)
        {
            RefuseUnnamed(classes, file);
        }

        return plugins;
    }

    private static string? NameOf(DeclaredExport export, PluginFile file)
    {
        if (export.IsComputed)
        {
            // An argument that is no name may still be what the attribute makes one of.
            return export.Name is { } argument && PluginExports.IsName(argument) ? argument : "";
        }

        if (export.Name is not null)
        {
            PluginExports.VerifyName(export.Kind, export.Name, file);
        }

        return export.Name;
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
                        $"{type.Name} has no name. Replace the attributes that export it with "
                        + PluginExports.MarkFor(kind));
            }
        }
    }
}
