using System.Collections.Concurrent;

namespace ModelHost.Plugins;

/// <summary>Counts the calls that one job makes of the user's own plugins, by what they were for.</summary>
/// <param name="compiled">Those in C#. A script's calls are counted function by function.</param>
internal sealed class CallLog(IReadOnlyList<PluginInfo> compiled)
{
    private static readonly AsyncLocal<Scope?> Current = new();

    private readonly ConcurrentDictionary<(string Method, string Purpose), long> counts = [];

    private readonly Dictionary<string, string> labels =
        compiled.DistinctBy(plugin => plugin.Name).ToDictionary(plugin => plugin.Name, plugin => $"{plugin}");

    public IEnumerable<PluginCalls> Calls =>
        counts.Select(count => new PluginCalls(count.Key.Method, count.Key.Purpose, count.Value));

    /// <summary>Does some work for a purpose, within any that is already under way.</summary>
    public static T For<T>(string purpose, Func<T> work) => Current.Value is { } outer
        ? Within(outer with { Purpose = outer.Purpose == "" ? purpose : $"{outer.Purpose}: {purpose}" }, work)
        : work();

    public static void Count(string function, string script) => Current.Value?.Add($"{function} in {script}");

    /// <summary>Counts a call of the plugin of this name, if it is one of the user's own in C#.</summary>
    public static void Count(string plugin)
    {
        if (Current.Value is { } scope && scope.Log.labels.TryGetValue(plugin, out string? label))
        {
            scope.Add(label);
        }
    }

    public T Record<T>(string purpose, Func<T> work) => Within(new Scope(this, purpose), work);

    private static T Within<T>(Scope scope, Func<T> work)
    {
        Scope? outer = Current.Value;
        Current.Value = scope;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = outer;
        }
    }

    private sealed record Scope(CallLog Log, string Purpose)
    {
        public void Add(string method) => Log.counts.AddOrUpdate((method, Purpose), 1, (_, count) => count + 1);
    }
}
