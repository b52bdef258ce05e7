namespace ModelHost.Results;

internal static class RunningTotals
{
    /// <summary>The running totals under a key, which start empty.</summary>
    public static TTotals At<TKey, TTotals>(this OrderedDictionary<TKey, TTotals> groups, TKey key)
        where TKey : notnull
        where TTotals : new() => groups.TryGetValue(key, out TTotals? totals) ? totals : groups[key] = new TTotals();
}
