using Microsoft.Extensions.DependencyInjection;
using ModelHost.Plugins;

namespace ModelHost;

/// <summary>Wires ModelHost into a program's services.</summary>
public static class ServiceCollectionExtensions
{
    /// <summary>Registers <see cref="StudyHost"/>. Plugins may ask for any other service in the collection.</summary>
    public static IServiceCollection AddModelHost(this IServiceCollection services, ModelHostOptions? options = null) =>
        services
            .AddSingleton(provider => new PluginSource(options ?? new ModelHostOptions(), provider))
            .AddSingleton(provider => new StudyHost(provider.GetRequiredService<PluginSource>()));

    /// <summary>
    /// Registers a plugin class of the program, so that studies and saved models can use it by the name in its
    /// attribute. The host constructs it, with the study's options and any services that it asks for.
    /// </summary>
    /// <exception cref="InputException">The class lacks its attribute, contract or public constructor.</exception>
    public static IServiceCollection AddModelHostPlugin<TPlugin>(this IServiceCollection services)
        where TPlugin : class
    {
        foreach (PluginInfo plugin in LinkedPlugins.Exports(typeof(TPlugin)))
        {
            services.AddSingleton(new RegisteredPlugin(plugin));
        }

        return services;
    }
}
