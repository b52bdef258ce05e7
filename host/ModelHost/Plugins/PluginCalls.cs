namespace ModelHost;

/// <summary>How often a run called one of the user's own plugins for one purpose.</summary>
/// <param name="Method">A function of a script, or a plugin in C#.</param>
/// <param name="Purpose">From the outside in, as in <c>backtest: cross-validation</c>.</param>
/// <param name="Count">The calls.</param>
public sealed record PluginCalls(string Method, string Purpose, long Count);
