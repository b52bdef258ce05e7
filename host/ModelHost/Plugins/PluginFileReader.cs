using ModelHost.Plugins.Scripts;

namespace ModelHost.Plugins;

/// <summary>Lists the plugins of a file, by the format that its name shows. Each file is read once.</summary>
internal sealed class PluginFileReader
{
    private readonly AssemblyLoader loader = new();
    private readonly Dictionary<string, IReadOnlyList<PluginInfo>> known = [];
    private readonly AssemblyFormat assemblies;
    private readonly IPluginFormat[] formats;
    private readonly Action<string>? announce;

    public PluginFileReader(ModelHostOptions options)
    {
        assemblies = new AssemblyFormat(loader);
        formats =
        [
            assemblies,
            new CSharpFormat(new SourceCache(options.CacheFolder), loader),
            .. ScriptLanguage.All.Select(language => new ScriptFormat(language)),
        ];
        announce = options.OnNote;
    }

    /// <summary>Whether a search should take up a file.</summary>
    public bool Reads(string path) => FormatOf(path) is not null;

    /// <summary>The file's plugins; none if a search came upon a file that has nothing to do with them.</summary>
    /// <exception cref="InputException">It is meant to be a plugin, but cannot be used.</exception>
    public IReadOnlyList<PluginInfo> Read(PluginFile file)
    {
        lock (known)
        {
            return known.TryGetValue(file.Path, out IReadOnlyList<PluginInfo>? plugins)
                ? plugins
                : known[file.Path] = ReadAnew(file);
        }
    }

    private IPluginFormat? FormatOf(string path) =>
        Array.Find(formats, format => path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase));

    private IReadOnlyList<PluginInfo> ReadAnew(PluginFile file)
    {
        if (PluginFile.IsProject(file.Path))
        {
            throw new InputException(new Place(file.Path), "it has not been built. Run `dotnet build` in its folder");
        }

        // A built-in assembly is trusted, and carries no library, so it finds the host's without being told.
        IPluginFormat format = FormatOf(file.Path) ?? assemblies;
        if (file.Linked is not null || (file.IsBuiltIn && format == assemblies))
        {
            return PluginExports.Of(file.Linked ?? loader.Load(file, references: []), file);
        }

        IReadOnlyList<PluginDeclaration> declared = format.Read(file);
        return declared.Count == 0 && file.IsNamed
            ? throw new InputException(new Place(file.Path), "it exports no plugin. `modelhost new` writes an example")
            : [.. declared.Select(plugin => new PluginInfo(plugin, file.IsBuiltIn ? null : announce))];
    }
}
