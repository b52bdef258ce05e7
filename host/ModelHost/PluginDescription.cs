using ModelHost.Conformance;
using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost;

/// <summary>A plugin that a study can name. Only <see cref="Options"/> and <see cref="Check"/> run its code.</summary>
public sealed class PluginDescription
{
    private readonly PluginInfo plugin;
    private readonly PluginCatalog catalog;

    internal PluginDescription(PluginInfo plugin, PluginCatalog catalog) =>
        (this.plugin, this.catalog) = (plugin, catalog);

    /// <summary>Every kind of plugin. A later release may add to them.</summary>
    public static IReadOnlyList<string> Kinds { get; } = [.. Enum.GetValues<PluginKind>().Select(NameOf)];

    /// <summary>The contract that it implements, such as <c>smoother</c>.</summary>
    public string Kind => NameOf(plugin.Kind);

    /// <summary>Its name in studies.</summary>
    public string Name => plugin.Name;

    /// <summary>What it does, in its author's words.</summary>
    public string Description => plugin.Description;

    /// <summary>The version of its assembly.</summary>
    public string Version => plugin.Version;

    /// <summary>The file that it came from.</summary>
    public string Path => plugin.File.Path;

    /// <summary>Whether it came with ModelHost.</summary>
    public bool IsBuiltIn => plugin.File.IsBuiltIn;

    /// <summary>The options that a study may give it.</summary>
    /// <exception cref="InputException">It fails to load.</exception>
    public IReadOnlyList<OptionDescription> Options => plugin.OptionsType is { } type ? OptionDescription.Of(type) : [];

    /// <summary>Runs the conformance checks of its kind, as <c>modelhost plugins check</c> does.</summary>
    /// <param name="options">Its options as a study gives them, such as <c>{span: 0.3}</c>.</param>
    /// <exception cref="InputException">It fails to load, or an option is at fault or missing.</exception>
    public IReadOnlyList<CheckResult> Check(string options = "{}") => CatalogChecks.Run(catalog, plugin, options);

    /// <summary>Its kind and name, as messages give them.</summary>
    public override string ToString() => plugin.ToString();

    internal static PluginKind KindNamed(string kind) => Kinds.Contains(kind)
        ? Enum.GetValues<PluginKind>().First(known => NameOf(known) == kind)
        : throw new InputException(default(Place), Spelling.Unknown("kind", kind, Kinds));

    /// <summary>Says where each outside plugin came from, since its code runs with the user's rights.</summary>
    internal static IEnumerable<string> NotesOn(IEnumerable<PluginInfo?> plugins) => plugins
        .OfType<PluginInfo>()
        .Where(plugin => !plugin.File.IsBuiltIn)
        .Select(plugin => plugin.Announcement)
        .Distinct();

    private static string NameOf(PluginKind kind) => Option.KeyOf($"{kind}");
}
