namespace ModelHost.Plugins;

/// <summary>A plugin once it is loaded.</summary>
/// <param name="Type">The class that implements the contract.</param>
/// <param name="Options">The record of its options, if it has any.</param>
internal sealed record PluginClass(Type Type, Type? Options)
{
    /// <summary>Makes an instance from its options. If this is null, dependency injection does.</summary>
    public Func<PluginOptions?, object>? Create { get; init; }

    /// <summary>What its instances run in, if that is outside this process.</summary>
    public IPluginRuntime? Runtime { get; init; }

    /// <summary>A class whose options are the record that its constructor takes.</summary>
    public static PluginClass Of(Type type) => new(type, type.GetConstructors()
        .SelectMany(constructor => constructor.GetParameters())
        .Select(parameter => parameter.ParameterType)
        .FirstOrDefault(typeof(PluginOptions).IsAssignableFrom));
}

/// <summary>Processes that a plugin starts as it needs them, and keeps between calls.</summary>
internal interface IPluginRuntime
{
    /// <summary>The program and its version, such as "R 4.2.2".</summary>
    string Version { get; }

    /// <summary>Starts one now, to find out whether it can be, and has the packages that the plugin uses.</summary>
    /// <exception cref="ModelException">It cannot.</exception>
    void Start();

    /// <summary>Ends those that are idle. A later call starts another.</summary>
    void Stop();
}
