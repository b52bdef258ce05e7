namespace ModelHost.Plugins;

/// <summary>The options of a plugin that takes none. Binding to it refuses every key.</summary>
internal sealed record NoOptions : PluginOptions;
