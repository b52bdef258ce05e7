using ModelHost.Documents;
using ModelHost.Plugins;

namespace ModelHost.Conformance;

/// <summary>Runs the conformance checks on a plugin that the host has loaded.</summary>
internal static class CatalogChecks
{
    /// <param name="catalog">The catalog that holds the plugin.</param>
    /// <param name="plugin">The plugin.</param>
    /// <param name="options">Its options as a study gives them, such as <c>{span: 0.3}</c>.</param>
    /// <exception cref="InputException">The options are at fault, or a required one is missing.</exception>
    public static IReadOnlyList<CheckResult> Run(PluginCatalog catalog, PluginInfo plugin, string options = "{}")
    {
        PluginOptions? bound = Bind(plugin, options);
        object instance;
        try
        {
            instance = catalog.Create(plugin, bound);
            plugin.Runtime?.Start();
        }
        catch (ModelException fault)
        {
            return [new CheckResult("starts", Verdict.Failed, fault.Message)];
        }

        try
        {
            return Run(catalog, plugin.Kind, instance);
        }
        finally
        {
            plugin.Runtime?.Stop();
        }
    }

    private static IReadOnlyList<CheckResult> Run(PluginCatalog catalog, PluginKind kind, object instance) => kind switch
    {
        // The checks compare a smoother with its hosted self, to which they give this same stream.
        PluginKind.Smoother => new SmootherSuite(
            IRandomSmoother.Seed((ISmoother)instance, new RandomSource(1)), BuiltInFitters(catalog)).Run(),
        PluginKind.Selector => PluginChecks.Run((ISelector)instance),
        PluginKind.Fitter => PluginChecks.Run((IFitter)instance),
        PluginKind.Forecaster => PluginChecks.Run((IForecaster)instance),
        PluginKind.Variance => PluginChecks.Run((IVariance)instance),
        _ => PluginChecks.Run((ITest)instance),
    };

    private static IEnumerable<(string, IFitter)> BuiltInFitters(PluginCatalog catalog) =>
        from plugin in catalog.Plugins
        where plugin is { Kind: PluginKind.Fitter, File.IsBuiltIn: true }
        select (plugin.Name, (IFitter)catalog.Create(plugin, Bind(plugin, "{}")));

    private static PluginOptions? Bind(PluginInfo plugin, string options)
    {
        var binder = new Binder { Columns = [Specimens.Target] };
        DocumentNode settings = DocumentReader.Parse(options, "--options");
        var bound = (PluginOptions)binder.BindRecord(settings, plugin.OptionsType ?? typeof(NoOptions), $"{plugin}");
        binder.ThrowIfFaulty();
        return bound is NoOptions ? null : bound;
    }
}
