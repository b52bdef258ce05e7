namespace ModelHost.Plugins;

/// <summary>A kind of file that holds plugins, such as an assembly or a lone source file.</summary>
internal interface IPluginFormat
{
    /// <summary>How the names of such files end, with the dot.</summary>
    string Extension { get; }

    /// <summary>
    /// The plugins that a file declares; none if a search came upon a file that has nothing to do with them. This must
    /// run none of the file's code, since the file may lie in a folder that someone sent the user.
    /// </summary>
    /// <exception cref="InputException">It is meant to be a plugin, but cannot be used.</exception>
    IReadOnlyList<PluginDeclaration> Read(PluginFile file);
}

/// <summary>What a file says of one of its plugins.</summary>
/// <param name="Kind">The contract.</param>
/// <param name="Name">The name in studies.</param>
/// <param name="Description">One line on what it does.</param>
/// <param name="File">The file.</param>
/// <param name="Load">Gives the class that implements the contract. This may run the file's code.</param>
internal sealed record PluginDeclaration(
    PluginKind Kind, string Name, string Description, PluginFile File, Func<PluginClass> Load)
{
    public Version? Version { get; init; }

    /// <summary>Set if only code can tell the name, which is then a presumption, or empty.</summary>
    public ComputedNames? Computed { get; init; }

    /// <summary>False if it is known to have no options, so that it need not be loaded to be asked for them.</summary>
    public bool MayHaveOptions { get; init; } = true;
}
