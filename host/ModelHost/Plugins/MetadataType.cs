using System.Reflection;
using System.Reflection.Metadata;

namespace ModelHost.Plugins;

/// <summary>A type as metadata describe it. Of one whose library is not at hand, only the name is known.</summary>
internal sealed class MetadataType(
    string fullName, MetadataReader? metadata, TypeDefinition definition, MetadataLibraries libraries)
{
    public string FullName => fullName;

    public string Name => fullName[(fullName.LastIndexOf('.') + 1)..];

    public bool IsAbstract => Flags.HasFlag(TypeAttributes.Abstract);

    public bool IsPublic => (Flags & TypeAttributes.VisibilityMask) == TypeAttributes.Public;

    public IReadOnlyList<AppliedAttribute> Attributes => metadata is null ? [] : Read(definition.GetCustomAttributes());

    /// <summary>The attributes of each of its properties and fields.</summary>
    public IEnumerable<IReadOnlyList<AppliedAttribute>> MemberAttributes => metadata is null ? [] : Properties
        .Select(property => property.GetCustomAttributes())
        .Concat(definition.GetFields().Select(handle => metadata.GetFieldDefinition(handle).GetCustomAttributes()))
        .Select(Read);

    /// <summary>The names of the parameters of each constructor.</summary>
    public IEnumerable<string[]> Constructors => metadata is null ? [] : definition.GetMethods()
        .Select(metadata.GetMethodDefinition)
        .Where(method => metadata.StringComparer.Equals(method.Name, ConstructorInfo.ConstructorName))
        .Select(method => method.GetParameters()
            .Select(handle => metadata.GetString(metadata.GetParameter(handle).Name))
            .ToArray());

    private TypeAttributes Flags => metadata is null ? default : definition.Attributes;

    private IEnumerable<PropertyDefinition> Properties =>
        metadata is null ? [] : definition.GetProperties().Select(metadata.GetPropertyDefinition);

    private IEnumerable<MetadataType> Parents => metadata is null ? [] : definition.GetInterfaceImplementations()
        .Select(handle => metadata.GetInterfaceImplementation(handle).Interface)
        .Prepend(definition.BaseType)
        .Select(handle => libraries.Resolve(metadata, handle))
        .OfType<MetadataType>();

    /// <summary>The type itself, and then its base classes and interfaces, the nearest first.</summary>
    public IReadOnlyList<MetadataType> Ancestry()
    {
        // The base classes in a damaged file may form a circle.
        List<MetadataType> found = [this];
        HashSet<string> seen = [];
        for (int i = 0; i < found.Count; i++)
        {
            found.AddRange(found[i].Parents.Where(parent => seen.Add(parent.FullName)));
        }

        return found;
    }

    /// <summary>Whether it is, derives from or implements a type that the host has.</summary>
    public bool Is(Type known) => Ancestry().Any(type =>
        type.FullName == known.FullName
        || (type.FullName.StartsWith($"{known.Namespace}.", StringComparison.Ordinal)
            && known.IsAssignableFrom(known.Assembly.GetType(type.FullName))));

    public bool HasProperty(string name) =>
        Properties.Any(property => metadata!.StringComparer.Equals(property.Name, name));

    private AppliedAttribute[] Read(CustomAttributeHandleCollection handles) =>
    [
        .. from attribute in handles.Select(metadata!.GetCustomAttribute)
           let type = libraries.Resolve(metadata, OwnerOf(attribute.Constructor))
           where type is not null
           select new AppliedAttribute(type, attribute),
    ];

    private EntityHandle OwnerOf(EntityHandle constructor) => constructor.Kind == HandleKind.MemberReference
        ? metadata!.GetMemberReference((MemberReferenceHandle)constructor).Parent
        : metadata!.GetMethodDefinition((MethodDefinitionHandle)constructor).GetDeclaringType();
}
