using ModelHost.Documents;

namespace ModelHost.Plugins;

internal enum PluginKind
{
    Smoother,
    Selector,
    Fitter,
    Forecaster,
    Test,
}

/// <summary>One export of a loaded plugin file.</summary>
internal sealed record PluginInfo(PluginKind Kind, string Name, string Description, Type Type, PluginFile File)
{
    /// <summary>The record that the constructor takes, if it takes one.</summary>
    public Type? OptionsType => Type.GetConstructors()
        .SelectMany(constructor => constructor.GetParameters())
        .Select(parameter => parameter.ParameterType)
        .FirstOrDefault(typeof(PluginOptions).IsAssignableFrom);

    /// <summary>Whether its class is marked with this name. That of an instance from a program need not be.</summary>
    public bool IsExported { get; init; } = true;

    public string Version => Type.Assembly.GetName().Version?.ToString(3) ?? "0.0.0";

    public override string ToString() => $"{Option.KeyOf(Kind.ToString())} '{Name}'";
}

/// <summary>A plugin that could not be loaded, and why.</summary>
internal sealed record PluginFault(Place Place, string Cause)
{
    public override string ToString() => $"{Place}: {Cause}";
}
