using ModelHost.Plugins;

namespace ModelHost;

/// <summary>The plugins that were found somewhere, and the files there that failed to load.</summary>
public sealed class PluginList
{
    internal PluginList(PluginCatalog catalog)
    {
        Plugins = [.. catalog.Plugins.Select(plugin => new PluginDescription(plugin, catalog))];
        Faults = [.. catalog.Faults.Select(fault => new InputError(fault.Place, fault.Cause))];
    }

    /// <summary>The plugins, in the order in which they were found.</summary>
    public IReadOnlyList<PluginDescription> Plugins { get; }

    /// <summary>Each file that failed to load, with the cause.</summary>
    public IReadOnlyList<InputError> Faults { get; }
}
