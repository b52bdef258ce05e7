using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Plugins;

/// <summary>The plugins that one study can use.</summary>
internal sealed class PluginCatalog(
    IReadOnlyList<PluginInfo> plugins, IReadOnlyList<PluginFault> faults, IServiceProvider services)
{
    /// <summary>Those that are listed, and those that <see cref="Find"/> has come upon since.</summary>
    public IReadOnlyList<PluginInfo> Plugins { get; private set; } = plugins;

    /// <summary>The files whose plugins could not be listed.</summary>
    public IReadOnlyList<PluginFault> Faults { get; private set; } = faults;

    /// <summary>Warnings about files that can be used all the same.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Gives the built-in plugins, if this catalog leaves them out.</summary>
    public Func<PluginCatalog>? BuiltIns { get; init; }

    /// <summary>The files that may hold plugins under names that the listing lacks.</summary>
    public IReadOnlyList<ComputedNames> Computed { get; init; } = [];

    /// <summary>The names that a plugins.json turns off.</summary>
    public IReadOnlyList<string> Disabled { get; init; } = [];

    /// <summary>Is told before a file is loaded.</summary>
    public Action<string>? Announce { get; init; }

    /// <exception cref="InputException">Two plugins of a kind share a name.</exception>
    public static void RefuseDuplicates(IEnumerable<PluginInfo> plugins)
    {
        if (plugins.GroupBy(plugin => plugin.ToString()).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            throw new InputException(
                default(Place),
                $"{clash.Key} is exported by {string.Join(" and by ", clash.Select(plugin => plugin.File.Path))}. "
                + "Rename or remove one of them");
        }
    }

    /// <summary>The plugin that is listed under a name, if any. This runs no outside code.</summary>
    public PluginInfo? Listed(PluginKind kind, string name) =>
        Plugins.FirstOrDefault(plugin => plugin.Kind == kind && plugin.Name == name);

    /// <summary>The plugin of a name. If none is listed, this loads the files whose code gives their names.</summary>
    /// <exception cref="InputException">Those show that two plugins share a name.</exception>
    public PluginInfo? Find(PluginKind kind, string name)
    {
        if (Listed(kind, name) is null && !Disabled.Contains(name))
        {
            foreach (ComputedNames file in Computed)
            {
                Relist(file, kind, name);
            }
        }

        return Listed(kind, name);
    }

    /// <summary>Constructs a plugin, with its options and any services that it asks for.</summary>
    /// <exception cref="ModelException">The constructor or a library that it needs failed.</exception>
    /// <exception cref="InputException">It fails to load.</exception>
    public object Create(PluginInfo plugin, PluginOptions? options)
    {
        PluginClass loaded = plugin.Class;
        try
        {
            return loaded.Create?.Invoke(options)
                ?? ActivatorUtilities.CreateInstance(services, loaded.Type, options is null ? [] : [options]);
        }
        catch (Exception fault)
        {
            Exception cause = fault.GetBaseException();
            throw new ModelException(
                $"{plugin} could not be started: {cause.Message}{ExceptionText.SourceOf(cause)}", fault);
        }
    }

    // Puts the true names of a file's plugins in place of the presumed ones.
    private void Relist(ComputedNames file, PluginKind kind, string sought)
    {
        PluginInfo[] found;
        try
        {
            found = [.. file.Load(kind, sought, Announce).Where(plugin => !Disabled.Contains(plugin.Name))];
        }
        catch (Exception fault)
        {
            Faults = [.. Faults.Union(PluginFault.Of(fault, file.File))];
            return;
        }

        if (found.Length > 0)
        {
            Plugins = [.. Plugins.Where(plugin => plugin.Kind != kind || plugin.File.Path != file.File.Path), .. found];
            RefuseDuplicates(Plugins);
        }
    }
}
