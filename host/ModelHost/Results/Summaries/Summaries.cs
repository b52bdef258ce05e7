using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Sums up many series, by streaming over the tables that were written for them one by one.</summary>
internal static class Summaries
{
    public static FileParts Of(ResultFolder folder)
    {
        var parts = new FileParts();
        parts.AddRows(MeanScores.Of(folder));
        parts.AddRows(TermShares.Of(folder));
        parts.AddRows(RejectionRates.Of(folder));
        parts.AddRows(CoefficientSpread.Of(folder));
        parts.AddRows(OrderShares.Of(folder));
        return parts;
    }

    /// <summary>The key of a row's model and variable over all series.</summary>
    public static RowKey OverSeries(this Row row) => row.Key with { Series = "" };

    /// <summary>The running totals under a key, which start empty.</summary>
    public static TTotals At<TKey, TTotals>(this OrderedDictionary<TKey, TTotals> groups, TKey key)
        where TKey : notnull
        where TTotals : new() => groups.TryGetValue(key, out TTotals? totals) ? totals : groups[key] = new TTotals();
}
