using Mono.Cecil;

namespace ModelHost.Tests.Architecture;

/// <summary>Finds the types that compiled code uses, in its signatures, attributes and method bodies.</summary>
internal static class CompiledUses
{
    /// <summary>The outermost types that a type uses, counting its nested types, and so its lambdas too.</summary>
    public static IEnumerable<TypeReference> Of(TypeDefinition type) =>
        Mentions(type).SelectMany(TypesIn).Select(Outermost).DistinctBy(used => used.FullName);

    private static TypeReference Outermost(TypeReference type) => type.IsNested ? Outermost(type.DeclaringType) : type;

    private static IEnumerable<object> Mentions(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. Constraints(type),
        .. type.CustomAttributes,
        .. type.Properties.SelectMany(property => property.CustomAttributes),
        .. type.Fields,
        .. type.Methods.SelectMany(Mentions),
        .. type.NestedTypes.SelectMany(Mentions),
    ];

    private static IEnumerable<object> Mentions(MethodDefinition method) =>
    [
        method,
        .. Constraints(method),
        .. method.CustomAttributes,
        .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
        .. method.Body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
        .. method.Body?.Instructions.Select(instruction => instruction.Operand) ?? [],
    ];

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider owner) =>
        owner.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(one => one.ConstraintType);

    private static IEnumerable<TypeReference> TypesIn(object mention) => mention switch
    {
        GenericParameter => [],
        GenericInstanceType type => type.GenericArguments.Append(type.ElementType).SelectMany(TypesIn),
        TypeSpecification type => TypesIn(type.ElementType),
        TypeReference type => [type],
        GenericInstanceMethod method =>
            method.GenericArguments.SelectMany(TypesIn).Concat(TypesIn(method.ElementMethod)),
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Concat([method.DeclaringType, method.ReturnType])
            .SelectMany(TypesIn),
        FieldReference field => TypesIn(field.DeclaringType).Concat(TypesIn(field.FieldType)),
        CustomAttribute attribute => TypesIn(attribute.AttributeType),
        _ => [],
    };
}
