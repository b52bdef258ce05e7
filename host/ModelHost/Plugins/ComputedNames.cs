using ModelHost.Documents;

namespace ModelHost.Plugins;

/// <summary>
/// A file with an export attribute of its author's own. The attribute's code gives the names, so a listing can only
/// presume them from its arguments, and the file must be loaded to learn them for certain.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="kinds">The kinds of plugin that it exports in this way.</param>
/// <param name="exports">All its plugins. Asking for them runs its code.</param>
internal sealed class ComputedNames(
    PluginFile file, IReadOnlyList<PluginKind> kinds, Lazy<IReadOnlyList<PluginInfo>> exports)
{
    public PluginFile File => file;

    /// <summary>Tells the user why a listing lacks some of its plugins.</summary>
    public string Note =>
        $"{file.Path} has a plugin whose name cannot be listed without running its code. It is loaded when a study "
        + "or a saved model names a plugin that is not listed";

    /// <summary>The refusal of a path whose listing would be empty.</summary>
    public PluginFault Unlisted => new(
        new Place(file.Path),
        "it has no name that can be read without running its code. A study can use it, but to be checked it needs "
        + $"the attribute {PluginExports.MarkFor(kinds[0])}");

    /// <summary>Its plugins of a kind, for which it is loaded once <paramref name="announce"/> has been told.</summary>
    public IEnumerable<PluginInfo> Load(PluginKind kind, string sought, Action<string>? announce)
    {
        if (!kinds.Contains(kind))
        {
            return [];
        }

        if (!exports.IsValueCreated)
        {
            announce?.Invoke($"loading {file.Path} to look for {Option.KeyOf($"{kind}")} '{sought}'");
        }

        return
            from plugin in exports.Value
            where plugin.Kind == kind
            let declared = new PluginDeclaration(kind, plugin.Name, plugin.Description, plugin.File, () => plugin.Class)
            select new PluginInfo(declared with { Version = plugin.Type.Assembly.GetName().Version }, announce);
    }
}
