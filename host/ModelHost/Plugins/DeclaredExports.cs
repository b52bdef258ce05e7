using System.ComponentModel.Composition;

namespace ModelHost.Plugins;

/// <summary>The plugins that MEF will find in a class once it is loaded, told from its attributes alone.</summary>
internal static class DeclaredExports
{
    private const string Name = nameof(PluginAttribute.Name), Description = nameof(PluginAttribute.Description);

    /// <summary>Each export of a contract. Its name is null if it has none, or if only code could tell it.</summary>
    public static IEnumerable<(PluginKind Kind, string? Name, string Description)> Of(MetadataType type)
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

    private static IEnumerable<(PluginKind Kind, string? Name, string Description)> Among(
        IReadOnlyList<AppliedAttribute> attributes, MetadataType type, bool inherited) =>
        from attribute in attributes
        where attribute.Type.Is(typeof(InheritedExportAttribute)) == inherited
        from kind in KindsExportedBy(attribute, type)
        let sources = attributes.Prepend(attribute)
        select (kind, MetadataOf(sources, Name), MetadataOf(sources, Description) ?? "");

    private static IEnumerable<PluginKind> KindsExportedBy(AppliedAttribute attribute, MetadataType type)
    {
        PluginKind[] kinds = Enum.GetValues<PluginKind>();
        if (attribute.Type.Is(typeof(PluginAttribute)))
        {
            return kinds.Where(kind => attribute.Type.Name == $"{kind}{nameof(Attribute)}");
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

        IReadOnlyList<MetadataType> ancestry = attribute.Type.Ancestry();
        bool carriesIt = attribute.Type.Is(typeof(PluginAttribute))
            || (ancestry.Any(type => type.HasProperty(key))
                && ancestry.Any(type => Has<MetadataAttributeAttribute>(type.Attributes)));

        // Whatever its parameters are called, the name comes before the description.
        int position = key == Name ? 0 : 1;
        return carriesIt
            ? attribute.ArgumentFor(key) ?? attribute.Arguments.OfType<string>().ElementAtOrDefault(position)
            : null;
    }

    private static bool Has<T>(IEnumerable<AppliedAttribute> attributes) =>
        attributes.Any(attribute => attribute.Type.FullName == typeof(T).FullName);
}
