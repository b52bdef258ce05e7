using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace ModelHost.Plugins;

/// <summary>Follows an assembly's references to types into its libraries, without loading any of them.</summary>
/// <param name="paths">The libraries that it may use.</param>
internal sealed class MetadataLibraries(IReadOnlyList<string> paths) : IDisposable
{
    private readonly List<PEReader> opened = [];
    private readonly Dictionary<string, ILookup<string, MetadataType>?> libraries = [];

    public IEnumerable<MetadataType> TypesOf(MetadataReader metadata) =>
        metadata.TypeDefinitions.Select(handle => Resolve(metadata, handle)!);

    /// <summary>The type that a handle stands for, less any type arguments; null if there is none.</summary>
    public MetadataType? Resolve(MetadataReader metadata, EntityHandle handle)
    {
        string FullName(StringHandle space, StringHandle name) =>
            $"{metadata.GetString(space)}.{metadata.GetString(name)}".TrimStart('.');

        handle = WithoutTypeArguments(metadata, handle);
        if (handle is { IsNil: false, Kind: HandleKind.TypeDefinition })
        {
            TypeDefinition defined = metadata.GetTypeDefinition((TypeDefinitionHandle)handle);
            return new MetadataType(FullName(defined.Namespace, defined.Name), metadata, defined, this);
        }

        if (handle is { IsNil: false, Kind: HandleKind.TypeReference })
        {
            TypeReference used = metadata.GetTypeReference((TypeReferenceHandle)handle);
            string name = FullName(used.Namespace, used.Name);
            return LibraryOf(metadata, used)?[name].FirstOrDefault() ?? new MetadataType(name, null, default, this);
        }

        return null;
    }

    public void Dispose() => opened.ForEach(image => image.Dispose());

    // The signature of a generic instance gives its kind, class or struct, and then the type (ECMA-335, II.23.2.14).
    private static EntityHandle WithoutTypeArguments(MetadataReader metadata, EntityHandle handle)
    {
        if (handle.Kind != HandleKind.TypeSpecification)
        {
            return handle;
        }

        BlobReader signature =
            metadata.GetBlobReader(metadata.GetTypeSpecification((TypeSpecificationHandle)handle).Signature);
        return signature.ReadSignatureTypeCode() == SignatureTypeCode.GenericTypeInstance
            && signature.ReadSignatureTypeCode() == SignatureTypeCode.TypeHandle
                ? signature.ReadTypeHandle()
                : default;
    }

    private ILookup<string, MetadataType>? LibraryOf(MetadataReader metadata, TypeReference type)
    {
        if (type.ResolutionScope.Kind != HandleKind.AssemblyReference)
        {
            return null;
        }

        AssemblyReference library = metadata.GetAssemblyReference((AssemblyReferenceHandle)type.ResolutionScope);
        string name = metadata.GetString(library.Name);
        return libraries.TryGetValue(name, out ILookup<string, MetadataType>? types)
            ? types
            : libraries[name] = Open(name);
    }

    // A library that is missing or damaged is reported when the plugin is loaded.
    private ILookup<string, MetadataType>? Open(string name)
    {
        if (paths.FirstOrDefault(path => Path.GetFileNameWithoutExtension(path) == name) is not { } found)
        {
            return null;
        }

        try
        {
            var image = new PEReader(File.OpenRead(found));
            opened.Add(image);
            return image.HasMetadata ? TypesOf(image.GetMetadataReader()).ToLookup(type => type.FullName) : null;
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }
}
