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
            return Check(instance, plugin.Kind, catalog.BuiltIns?.Invoke() ?? catalog);
        }
        finally
        {
            plugin.Runtime?.Stop();
        }
    }

    private static IReadOnlyList<CheckResult> Check(object one, PluginKind kind, PluginCatalog all) => kind switch
    {
        // The checks compare a smoother with its hosted self, to which they give this same stream.
        PluginKind.Smoother => new SmootherSuite(
            IRandomSmoother.Seed((ISmoother)one, new RandomSource(1)), BuiltInFitters(all)).Run(),
        PluginKind.Selector => PluginChecks.Run((ISelector)one),
        PluginKind.Fitter => PluginChecks.Run((IFitter)one),
        PluginKind.Forecaster => PluginChecks.Run((IForecaster)one),
        PluginKind.Variance => PluginChecks.Run((IVariance)one),
        PluginKind.Transform => PluginChecks.Run((ITransform)one),
        PluginKind.Score => PluginChecks.Run((IScore)one),
        PluginKind.Combiner => PluginChecks.Run((ICombiner)one),
        PluginKind.Validation => PluginChecks.Run((IValidation)one),
        PluginKind.Family => PluginChecks.Run((IFamily)one),
        _ => PluginChecks.Run((ITest)one),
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
