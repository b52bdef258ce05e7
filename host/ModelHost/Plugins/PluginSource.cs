using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Plugins;

/// <summary>Gathers the built-in plugins and those that the user points to. It runs no outside code.</summary>
internal sealed class PluginSource(ModelHostOptions options, IServiceProvider services)
{
    private readonly PluginFileReader reader = new(options);

    /// <summary>Loads the catalog for a study or saved model.</summary>
    /// <param name="folder">The folder whose plugins.json, if it has one, adds plugins.</param>
    /// <exception cref="InputException">A path or a plugins.json is at fault, or two plugins share a name.</exception>
    public PluginCatalog Load(string? folder) =>
        Gather(BuiltIns(), [.. SettingsIn(folder), .. options.PluginPaths.Select(PluginSettings.At)], whole: true);

    /// <summary>Loads the plugins at one path and no others, with the libraries that a study here gives them.</summary>
    /// <exception cref="InputException">There is no plugin there, or two share a name.</exception>
    public PluginCatalog LoadOnly(string path)
    {
        static PluginSettings LibrariesOf(PluginSettings source) => new() { Libraries = source.Libraries };
        PluginCatalog catalog = Gather(
            LibrariesOf(BuiltIns()), [.. SettingsIn("").Select(LibrariesOf), PluginSettings.At(path)], whole: false);
        return catalog.Plugins.Count + catalog.Faults.Count > 0
            ? catalog
            : throw new InputException(new Place(path), "there is no plugin here. `modelhost new` writes one");
    }

    /// <summary>Tells the user something of the plugins, if the program listens.</summary>
    public void Note(string note) => options.OnNote?.Invoke(note);

    private static IEnumerable<PluginSettings> SettingsIn(string? folder) =>
        folder is not null && Path.Combine(folder, PluginSettings.FileName) is var path && File.Exists(path)
            ? [PluginSettings.Read(path)]
            : [];

    // A presumed name that another plugin has too may well be wrong, so it must not stop a study.
    private static PluginInfo[] Unlistable(List<PluginInfo> plugins) =>
    [
        .. from plugin in plugins
           group plugin by (plugin.Kind, plugin.Name) into same
           where same.Key.Name == "" || same.Count() > 1
           from plugin in same
           where plugin.Computed is not null
           select plugin,
    ];

    // A program that references the package needs no plugins.json of its own.
    private PluginSettings BuiltIns()
    {
        string path = Path.Combine(options.BuiltInFolder, PluginSettings.FileName);
        if (File.Exists(path) || options.BuiltInFolder != AppContext.BaseDirectory)
        {
            return PluginSettings.Read(path);
        }

        return LinkedPlugins.BuiltInsBesides([]).Any() ? new PluginSettings() : throw new InputException(
            default(Place),
            "the program has no built-in plugins. Reference the ModelHost package, or import BuiltIns.targets");
    }

    private PluginCatalog Gather(PluginSettings builtIns, PluginSettings[] others, bool whole)
    {
        PluginSettings[] sources = [builtIns, .. others];
        PluginFile[] FilesOf(PluginSettings[] searched, PluginSettings[] lending, bool isBuiltIn)
        {
            var finder = new PluginFinder(reader.Reads, lending.SelectMany(source => source.Libraries), isBuiltIn);
            return [.. searched.SelectMany(source => source.Folders).SelectMany(finder.Find)];
        }

        // A built-in plugin gets no outside library, whose code would then run unannounced.
        PluginFile[] carried = FilesOf([builtIns], [builtIns], isBuiltIn: true);
        PluginFile[] outside = FilesOf(others, sources, isBuiltIn: false);
        PluginFile[] files = [.. whole ? LinkedPlugins.BuiltInsBesides(carried) : [], .. carried, .. outside];
        List<PluginInfo> plugins = [];
        List<PluginFault> faults = [];
        foreach (PluginFile file in files.DistinctBy(file => file.Path))
        {
            try
            {
                plugins.AddRange(reader.Read(file));
            }
            catch (Exception fault)
            {
                faults.AddRange(PluginFault.Of(fault, file));
            }
        }

        // A class is one plugin, however often it is registered, and though it is a built-in one too.
        foreach (PluginInfo own in whole ? services.GetServices<RegisteredPlugin>().Select(one => one.Plugin) : [])
        {
            if (!plugins.Any(known => known.IsLoaded && known.Type == own.Type && known.Kind == own.Kind))
            {
                plugins.Add(own);
            }
        }

        string[] disabled = [.. sources.SelectMany(source => source.Disabled)];
        ComputedNames[] computed = [.. plugins.Select(plugin => plugin.Computed).OfType<ComputedNames>().Distinct()];
        plugins.RemoveAll(plugin => disabled.Contains(plugin.Name));
        PluginInfo[] unlistable = Unlistable(plugins);
        plugins.RemoveAll(unlistable.Contains);
        PluginCatalog.RefuseDuplicates(plugins);

        // The plugins at one path are wanted for themselves, and no study will name the rest.
        ComputedNames[] unlisted = [.. unlistable.Select(plugin => plugin.Computed!).Distinct()];
        faults.AddRange(whole ? [] : unlisted.Select(file => file.Unlisted));
        string[] stale = [.. outside.Select(file => PluginProject.StaleWarning(file.Path)).OfType<string>().Distinct()];
        string[] warnings = [.. stale, .. whole ? unlisted.Select(file => file.Note) : []];
        Array.ForEach(warnings, Note);
        return new PluginCatalog(plugins, faults, services)
        {
            Warnings = warnings,
            Computed = computed,
            Disabled = disabled,
            Announce = options.OnNote,
            BuiltIns = whole ? null : () => Gather(BuiltIns(), [], whole: true),
        };
    }
}
