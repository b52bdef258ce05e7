using System.Reflection.Metadata;

namespace ModelHost.Plugins;

/// <summary>An attribute as it was written on a class or member. Its constructor is never run.</summary>
internal sealed class AppliedAttribute(MetadataType type, CustomAttribute attribute)
{
    public MetadataType Type => type;

    /// <summary>The constructor's arguments: a string, the full name of a type, or null for anything else.</summary>
    public IReadOnlyList<string?> Arguments => [.. Value.FixedArguments.Select(TextOf)];

    private CustomAttributeValue<string> Value => attribute.DecodeValue(new ArgumentTypes());

    /// <summary>What was written for a property, by its name or as the parameter of that name, if anything.</summary>
    public string? ArgumentFor(string property)
    {
        IReadOnlyList<string?> arguments = Arguments;
        IEnumerable<string?> byParameter = type.Constructors
            .Where(parameters => parameters.Length == arguments.Count)
            .SelectMany(parameters => parameters.Zip(arguments))
            .Where(pair => pair.First.Equals(property, StringComparison.OrdinalIgnoreCase))
            .Select(pair => pair.Second);
        return Value.NamedArguments.FirstOrDefault(named => named.Name == property).Value as string
            ?? byParameter.FirstOrDefault();
    }

    private static string? TextOf(CustomAttributeTypedArgument<string> argument) =>
        argument.Type == nameof(System.Type) ? (argument.Value as string)?.Split(',')[0] : argument.Value as string;

    private sealed class ArgumentTypes : ICustomAttributeTypeProvider<string>
    {
        public string GetPrimitiveType(PrimitiveTypeCode typeCode) => $"{typeCode}";

        public string GetSystemType() => nameof(System.Type);

        public bool IsSystemType(string type) => type == nameof(System.Type);

        public string GetSZArrayType(string elementType) => $"{elementType}[]";

        public string GetTypeFromSerializedName(string name) => name;

        public string GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind) =>
            reader.GetString(reader.GetTypeDefinition(handle).Name);

        public string GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind) =>
            reader.GetString(reader.GetTypeReference(handle).Name);

        public PrimitiveTypeCode GetUnderlyingEnumType(string type) => PrimitiveTypeCode.Int32;
    }
}
