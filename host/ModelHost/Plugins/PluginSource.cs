using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Plugins;

/// <summary>Gathers the built-in plugins and those that the user points to. Each file is loaded once.</summary>
internal sealed class PluginSource(ModelHostOptions options, IServiceProvider services)
{
    private readonly PluginFileLoader loader = new(new SourceCache(options.CacheFolder));
    private readonly Dictionary<string, IReadOnlyList<PluginInfo>> loaded = [];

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

    private static IEnumerable<PluginSettings> SettingsIn(string? folder) =>
        folder is not null && Path.Combine(folder, PluginSettings.FileName) is var path && File.Exists(path)
            ? [PluginSettings.Read(path)]
            : [];

    private static void RefuseDuplicates(List<PluginInfo> plugins)
    {
        if (plugins.GroupBy(plugin => plugin.ToString()).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException(
                default(Place),
                $"{clash.Key} is exported by {string.Join(" and by ", clash.Select(plugin => plugin.File.Path))}. "
                + "Rename or remove one of them");
        }
    }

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
        string[] libraries =
        [
            .. sources.SelectMany(source => source.Libraries)
                .Distinct()
                .Where(Directory.Exists)
                .SelectMany(library => Directory.GetFiles(library, "*.dll")),
        ];

        List<PluginInfo> plugins = [];
        List<PluginFault> faults = [];
        IEnumerable<PluginFile> FilesOf(PluginSettings source, bool isBuiltIn) =>
            source.Folders.SelectMany(path => PluginFinder.Find(path, libraries, isBuiltIn));
        PluginFile[] carried = [.. FilesOf(builtIns, isBuiltIn: true)];
        PluginFile[] files =
        [
            .. whole ? LinkedPlugins.BuiltInsBesides(carried) : [],
            .. carried,
            .. others.SelectMany(source => FilesOf(source, isBuiltIn: false)),
        ];
        foreach (PluginFile file in files.DistinctBy(file => file.Path))
        {
            try
            {
                plugins.AddRange(LoadOnce(file));
            }
            catch (InputException fault)
            {
                faults.AddRange(fault.Errors.Select(error => new PluginFault(error.Place, error.Message)));
            }
            catch (Exception fault)
            {
                Exception cause = (fault as ReflectionTypeLoadException)?.LoaderExceptions.FirstOrDefault() ?? fault;
                faults.Add(new PluginFault(new Place(file.Path), cause.GetBaseException().Message.Trim()));
            }
        }

        // A class is one plugin, however often it is registered, and though it is a built-in one too.
        foreach (RegisteredPlugin registered in whole ? services.GetServices<RegisteredPlugin>() : [])
        {
            if (!plugins.Any(known => known.Type == registered.Plugin.Type && known.Kind == registered.Plugin.Kind))
            {
                plugins.Add(registered.Plugin);
            }
        }

        plugins.RemoveAll(plugin => sources.Any(source => source.Disabled.Contains(plugin.Name)));
        RefuseDuplicates(plugins);
        return new PluginCatalog(plugins, faults, services);
    }

    private IReadOnlyList<PluginInfo> LoadOnce(PluginFile file)
    {
        lock (loaded)
        {
            return loaded.TryGetValue(file.Path, out IReadOnlyList<PluginInfo>? plugins)
                ? plugins
                : loaded[file.Path] = loader.Load(file);
        }
    }
}
