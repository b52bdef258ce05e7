using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace ModelHost.Plugins;

/// <summary>
/// Reads the plugins of an assembly from its metadata. Reflection would not do: it runs module initialisers and the
/// constructors of attributes.
/// </summary>
internal sealed class AssemblyDeclarations
{
    private readonly MetadataReader metadata;

    private AssemblyDeclarations(MetadataReader metadata) => this.metadata = metadata;

    private IEnumerable<TypeDefinition> Classes => metadata.TypeDefinitions
        .Select(metadata.GetTypeDefinition)
        .Where(type => !type.Attributes.HasFlag(TypeAttributes.Abstract));

    /// <param name="image">The assembly. This closes it.</param>
    /// <param name="file">The file that it is, or was compiled from.</param>
    /// <param name="load">Loads the assembly, once one of its plugins is wanted.</param>
    /// <exception cref="InputException">A name is unfit, or a plugin class lacks its attribute.</exception>
    public static IReadOnlyList<PluginDeclaration> Read(Stream image, PluginFile file, Func<Assembly> load)
    {
        using var reader = new PEReader(image);
        return new AssemblyDeclarations(reader.GetMetadataReader()).Read(file, load);
    }

    private List<PluginDeclaration> Read(PluginFile file, Func<Assembly> load)
    {
        file = file with { Imports = [.. Imports()] };
        var exports = new Lazy<IReadOnlyList<PluginInfo>>(() => PluginExports.Of(load(), file));
        Type Export(PluginKind kind, string name) =>
            exports.Value.FirstOrDefault(plugin => plugin.Kind == kind && plugin.Name == name)?.Type
            ?? throw new InputException(new Place(file.Path), $"the class marked '{name}' is not exported");

        List<PluginDeclaration> plugins = [];
        foreach (TypeDefinition type in Classes)
        {
            foreach ((PluginKind kind, string name, string description) in Marks(type))
            {
                PluginExports.VerifyName(kind, name, file);
                plugins.Add(new PluginDeclaration(kind, name, description, file, () => Export(kind, name))
                {
                    Version = metadata.GetAssemblyDefinition().Version,
                    MayHaveOptions = TakesArguments(type),
                });
            }
        }

        if (plugins.Count == 0)
        {
            RefuseUnmarked(file);
        }

        return plugins;
    }

    private IEnumerable<(PluginKind Kind, string Name, string Description)> Marks(TypeDefinition type)
    {
        foreach (CustomAttribute attribute in type.GetCustomAttributes().Select(metadata.GetCustomAttribute))
        {
            string? name = attribute.Constructor.Kind == HandleKind.MemberReference
                ? ContractName(metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent)
                : null;
            foreach (PluginKind kind in Enum.GetValues<PluginKind>().Where(kind => name == $"{kind}Attribute"))
            {
                // The arguments follow a prolog of two bytes (ECMA-335, II.23.3).
                BlobReader arguments = metadata.GetBlobReader(attribute.Value);
                arguments.ReadUInt16();
                yield return (kind, arguments.ReadSerializedString() ?? "", arguments.ReadSerializedString() ?? "");
            }
        }
    }

    private bool TakesArguments(TypeDefinition type) => type.GetMethods()
        .Select(metadata.GetMethodDefinition)
        .Any(method => metadata.StringComparer.Equals(method.Name, ConstructorInfo.ConstructorName)
            && method.GetParameters().Count > 0);

    private IEnumerable<string> Imports() => metadata.MethodDefinitions
        .Select(method => metadata.GetMethodDefinition(method).GetImport().Module)
        .Where(module => !module.IsNil)
        .Distinct()
        .Select(module => metadata.GetString(metadata.GetModuleReference(module).Name));

    private void RefuseUnmarked(PluginFile file)
    {
        foreach (TypeDefinition type in
            Classes.Where(type => (type.Attributes & TypeAttributes.VisibilityMask) == TypeAttributes.Public))
        {
            foreach (PluginKind kind in Enum.GetValues<PluginKind>())
            {
                if (Interfaces(type).Contains(PluginExports.ContractOf(kind).Name))
                {
                    throw PluginExports.Unmarked(metadata.GetString(type.Name), kind, file);
                }
            }
        }
    }

    // The count bounds the walk, since the base classes in a damaged file may form a circle.
    private IEnumerable<string?> Interfaces(TypeDefinition type)
    {
        for (int depth = 0; depth < metadata.TypeDefinitions.Count; depth++)
        {
            foreach (InterfaceImplementationHandle implemented in type.GetInterfaceImplementations())
            {
                yield return ContractName(metadata.GetInterfaceImplementation(implemented).Interface);
            }

            if (type.BaseType is not { IsNil: false, Kind: HandleKind.TypeDefinition })
            {
                yield break;
            }

            type = metadata.GetTypeDefinition((TypeDefinitionHandle)type.BaseType);
        }
    }

    /// <summary>The name of a type of the contracts; null for any other.</summary>
    private string? ContractName(EntityHandle handle) =>
        handle.Kind == HandleKind.TypeReference
        && metadata.GetTypeReference((TypeReferenceHandle)handle) is var type
        && metadata.StringComparer.Equals(type.Namespace, typeof(PluginAttribute).Namespace!)
            ? metadata.GetString(type.Name)
            : null;
}
