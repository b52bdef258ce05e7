using System.Runtime.CompilerServices;

namespace ModelHost.Data;

/// <summary>The rows of a table that belong to one series, in order of time.</summary>
internal sealed record SeriesRows(string Name, int[] Rows)
{
    /// <summary>Splits a table into its series, in the order in which they first appear.</summary>
    public static List<SeriesRows> Of(InputTable table, RowTimes times, Remarks remarks)
    {
        List<SeriesRows> all = table.SeriesColumn < 0
            ? [new SeriesRows("", [.. Enumerable.Range(0, table.RowCount)])]
            : Split(table);
        bool reordered = false;
        foreach (SeriesRows series in all)
        {
            reordered |= times.Values.Length > 0 && series.Sort(times.Values);
        }

        if (reordered)
        {
            remarks.Warn("the rows were not oldest first, and were put in order of time.");
        }

        return all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<SeriesRows> Split(InputTable table)
    {
        int column = table.SeriesColumn;
        OrderedDictionary<string, List<int>> groups = [];
        List<int>? rows = null;
        for (int row = 0; row < table.RowCount; row++)
        {
            if (rows is null || !table[row, column].SequenceEqual(table[row - 1, column]))
            {
                string name = table.Text(row, column);
                if (name.Length == 0)
                {
                    throw table.Error(row, column, "names no series. Fill it in.");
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

    // Returns whether any row moved.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
