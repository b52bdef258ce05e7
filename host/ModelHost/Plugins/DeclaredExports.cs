using System.ComponentModel.Composition;

namespace ModelHost.Plugins;

/// <summary>The plugins that MEF will find in a class once it is loaded, told from its attributes alone.</summary>
internal static class DeclaredExports
{
    private const string Name = nameof(PluginAttribute.Name), Description = nameof(PluginAttribute.Description);

    /// <summary>Each export of a contract.</summary>
    public static IEnumerable<DeclaredExport> Of(MetadataType type)
    {
        if (Has<PartNotDiscoverableAttribute>(type.Attributes))
        {
            return [];
        }

        // Of the inherited exports of a contract, the nearest hides the rest.
        var inherited = type.Ancestry()
            .SelectMany(ancestor => Among(ancestor.Attributes, type, inherited: true))
            .DistinctBy(export => export.Kind);
        return type.MemberAttributes.Prepend(type.Attributes)
            .SelectMany(attributes => Among(attributes, type, inherited: false))
            .Concat(inherited);
    }

    /// <summary>The contracts that a class implements.</summary>
    public static IEnumerable<PluginKind> KindsOf(MetadataType type) =>
        Enum.GetValues<PluginKind>().Where(kind => type.Is(PluginExports.ContractOf(kind)));

    private static IEnumerable<DeclaredExport> Among(
        IReadOnlyList<AppliedAttribute> attributes, MetadataType type, bool inherited) =>
        from attribute in attributes
        where attribute.Type.Is(typeof(InheritedExportAttribute)) == inherited
        from kind in KindsExportedBy(attribute, type)
        let sources = attributes.Prepend(attribute)
        select new DeclaredExport(
            kind,
            MetadataOf(sources, Name),
            MetadataOf(sources, Description) ?? "",
            IsComputed: sources.Any(source => Computes(source, Name)));

    private static IEnumerable<PluginKind> KindsExportedBy(AppliedAttribute attribute, MetadataType type)
    {
        PluginKind[] kinds = Enum.GetValues<PluginKind>();
        if (attribute.Type.Is(typeof(PluginAttribute)))
        {
            return kinds.Where(kind => attribute.Type.Name == PluginExports.AttributeOf(kind) + nameof(Attribute));
        }

        if (Has<ExportAttribute>([attribute]) || Has<InheritedExportAttribute>([attribute]))
        {
            string? contract = attribute.Arguments.FirstOrDefault(argument => !string.IsNullOrEmpty(argument));
            return kinds.Where(kind => PluginExports.ContractOf(kind).FullName == contract);
        }

        // An author's own export attribute names its contract in code, but the class has to implement it.
        return attribute.Type.Is(typeof(ExportAttribute)) ? KindsOf(type) : [];
    }

    private static string? MetadataOf(IEnumerable<AppliedAttribute> attributes, string key) =>
        attributes.Select(attribute => MetadataOf(attribute, key)).FirstOrDefault(value => value is not null);

    private static string? MetadataOf(AppliedAttribute attribute, string key)
    {
        if (Has<ExportMetadataAttribute>([attribute]))
        {
            return attribute.Arguments[0] == key ? attribute.Arguments[1] : null;
        }

        // Whatever its parameters are called, the name comes before the description.
        int position = key == Name ? 0 : 1;
        return attribute.Type.Is(typeof(PluginAttribute)) || Computes(attribute, key)
            ? attribute.ArgumentFor(key) ?? attribute.Arguments.OfType<string>().ElementAtOrDefault(position)
            : null;
    }

    // Whether it is an author's own attribute, with a property that MEF will read.
    private static bool Computes(AppliedAttribute attribute, string key) =>
        !attribute.Type.Is(typeof(PluginAttribute))
        && !Has<ExportMetadataAttribute>([attribute])
        && attribute.Type.Ancestry().Any(type => type.HasProperty(key))
        && attribute.Type.Ancestry().Any(type => Has<MetadataAttributeAttribute>(type.Attributes));

    private static bool Has<T>(IEnumerable<AppliedAttribute> attributes) =>
        attributes.Any(attribute => attribute.Type.FullName == typeof(T).FullName);
}

/// <summary>An export of a contract, as its attributes were written.</summary>
/// <param name="Kind">The contract.</param>
/// <param name="Name">Null if no argument gives one.</param>
/// <param name="Description">One line on what it does.</param>
/// <param name="IsComputed">Whether the author's code gives the name, which may then differ from the argument.</param>
internal sealed record DeclaredExport(PluginKind Kind, string? Name, string Description, bool IsComputed);
