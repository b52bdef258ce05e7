using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Plugins;

/// <summary>The plugins that one study can use.</summary>
internal sealed class PluginCatalog(
    IReadOnlyList<PluginInfo> plugins, IReadOnlyList<PluginFault> faults, IServiceProvider services)
{
    public IReadOnlyList<PluginInfo> Plugins => plugins;

    /// <summary>The files whose plugins could not be listed.</summary>
    public IReadOnlyList<PluginFault> Faults => faults;

    /// <summary>Warnings about files that can be used all the same.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Gives the built-in plugins, if this catalog leaves them out.</summary>
    public Func<PluginCatalog>? BuiltIns { get; init; }

    public PluginInfo? Find(PluginKind kind, string name) =>
        plugins.FirstOrDefault(plugin => plugin.Kind == kind && plugin.Name == name);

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
}
