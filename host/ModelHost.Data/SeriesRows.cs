using System.Runtime.CompilerServices;

namespace ModelHost.Data;

/// <summary>The rows of a table that belong to one series, in order of time.</summary>
internal sealed record SeriesRows(string Name, int[] Rows)
{
    /// <summary>Splits a table into its series, in the order in which they first appear.</summary>
    public static List<SeriesRows> Of(InputTable table, RowTimes times, Predicate<int> isBlank, ReadContext context)
    {
        List<SeriesRows> all = table.SeriesColumns.Length == 0
            ? [new SeriesRows("", [.. Enumerable.Range(0, table.RowCount)])]
            : Split(table);

        // Only the order of the file tells the two occurrences of a repeated hour apart.
        ClockChanges.Undo(table, times, all, isBlank, context);
        bool reordered = false;
        foreach (SeriesRows series in all)
        {
            reordered |= !times.IsNone && series.Sort(times.Values);
        }

        if (reordered)
        {
            context.Remarks.Warn("the rows were not oldest first, and were put in order of time.");
        }

        return all;
    }

    private static List<SeriesRows> Split(InputTable table)
    {
        int[] keys = table.SeriesColumns;
        OrderedDictionary<string, List<int>> groups = [];
        List<int>? rows = null;
        for (int row = 0; row < table.RowCount; row++)
        {
            if (rows is null || !HasKeysOfRowAbove(table, row, keys))
            {
                string name = keys is [int only] ? table.Text(row, only) : JoinedName(table, row, keys);
                if (name.Length == 0)
                {
                    throw table.Error(row, keys[0], "names no series. Fill it in.");
                }

                if (!groups.TryGetValue(name, out rows))
                {
                    groups[name] = rows = [];
                }
            }

            rows.Add(row);
        }

        return [.. groups.Select(group => new SeriesRows(group.Key, [.. group.Value]))];
    }

    private static string JoinedName(InputTable table, int row, int[] keys) =>
        string.Join('/', keys.Select(key => table.Text(row, key)).Where(label => label.Length > 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasKeysOfRowAbove(InputTable table, int row, int[] keys)
    {
        int same = 0;
        while (same < keys.Length && table[row, keys[same]].SequenceEqual(table[row - 1, keys[same]]))
        {
            same++;
        }

        return same == keys.Length;
    }

    // Returns whether any row moved.
    private bool Sort(double[] times)
    {
        int sorted = 1;
        while (sorted < Rows.Length && times[Rows[sorted - 1]] <= times[Rows[sorted]])
        {
            sorted++;
        }

        if (sorted == Rows.Length)
        {
            return false;
        }

        Array.Sort(Array.ConvertAll(Rows, row => times[row]), Rows);
        return true;
    }
}
