namespace ModelHost.Data;

/// <summary>Finds the columns that tell the series of a table apart.</summary>
internal static class SeriesKeys
{
    /// <summary>The keys under which no time is repeated, or none if the repeats look like slips.</summary>
    public static int[] OfRepeatedTimes(InputTable table, RowTimes times)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !ClockChanges.MayRepeat(times, row))];
        int[] groups = Codes(rows.Select(row => times.Values[row]));
        int distinct = Count(groups);
        if (rows.Length - distinct < Math.Max(2, rows.Length / 20))
        {
            return [];
        }

        int[] candidates =
        [
            .. Labels(table, Enumerable.Range(0, table.ColumnCount).Except(times.Columns)).Where(column =>
                !TimeNames.IsPeriod(table.Names[column])
                && column != Array.LastIndexOf(table.Kinds, CellKind.Number)
                && 2 * Count(Codes(table, rows, column)) <= rows.Length),
        ];
        if (Separate(table, rows, groups, candidates) is not { } keys)
        {
            return [];
        }

        // Measurements tell rows apart too, but by chance, into many series with few of the times each.
        long series = Count(Refine(new int[rows.Length], table, rows, keys));
        bool numbers = keys.Except(table.SeriesColumns).Any(key => table.Kinds[key] == CellKind.Number);
        return 2 * series <= rows.Length && (!numbers || series * distinct <= 4L * rows.Length) ? keys : [];
    }

    /// <summary>The key of series that stand one below another in a table with no time, or none.</summary>
    public static int[] OfBlocks(InputTable table)
    {
        foreach (int column in Labels(table, Enumerable.Range(0, table.ColumnCount)))
        {
            int[] starts =
            [
                .. Enumerable.Range(0, table.RowCount)
                    .Where(row => row == 0 || !table[row, column].SequenceEqual(table[row - 1, column])),
            ];
            bool blocks = starts.Length > 1 && 3 * starts.Length <= table.RowCount
                && !TimeNames.IsPeriod(table.Names[column]) && !starts.Any(row => table[row, column].IsEmpty)
                && Count(Codes(table, starts, column)) == starts.Length;
            bool Restarts(int other) => table.Kinds[other] == CellKind.Number && other != column
                && ColumnProbe.Advances(table, other) && Count(Codes(table, starts, other)) == 1;
            if (blocks
                && (table.Kinds[column] == CellKind.Text || Enumerable.Range(0, table.ColumnCount).Any(Restarts)))
            {
                return [column];
            }
        }

        return [];
    }

    /// <summary>The keys of a table in which each row is a series, or none if its labels do not differ.</summary>
    /// <param name="table">The table.</param>
    /// <param name="labels">The columns that are not values.</param>
    /// <param name="context">The options, and what has been remarked so far.</param>
    /// <param name="periods">Those of the labels that are parts of the time, so that a series has many rows.</param>
    public static int[] OfRows(InputTable table, int[] labels, ReadContext context, params int[] periods)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        int[] groups = Refine(new int[rows.Length], table, rows, periods);
        int[] candidates = [.. labels.Except(periods).OrderBy(column => table.Kinds[column] != CellKind.Text)];
        int[]? keys = Separate(table, rows, groups, candidates);
        if (table.SeriesColumns.Length > 0)
        {
            return keys?.Length == table.SeriesColumns.Length ? keys : throw new DataOptionException(
                nameof(DataOptions.Series),
                "several rows have the same name. "
                + (keys is null ? "Leave `series` out to number them." : $"Set `{Setting(table, keys)}`."));
        }

        keys = rows.Length == 1 ? [.. candidates.Where(column => !table[0, column].IsEmpty).Take(1)] : keys;

        // A province alone may tell the rows apart, though one of them has only its country.
        bool HasBlank(int column) => Array.Exists(rows, row => table[row, column].IsEmpty);
        keys = keys is [int only] && HasBlank(only)
            ? [.. candidates.Where(column => !HasBlank(column)).Take(1).Append(only).Order()]
            : keys;
        if (keys is [_, ..])
        {
            context.Remarks.Guess("the labels of each row name its series", Setting(table, keys));
        }
        else if (keys is null && candidates.Length > 0)
        {
            context.Remarks.Warn("some rows have the same labels, so the series are named by their place, from 1.");
        }

        return keys ?? [];
    }

    public static string Setting(InputTable table, int[] keys) =>
        Phrase.Setting("series", keys.Select(column => table.Names[column]));

    // Words are likelier keys than whole numbers.
    private static IEnumerable<int> Labels(InputTable table, IEnumerable<int> columns) => columns
        .Where(column => table.Kinds[column] == CellKind.Text
            || (table.Kinds[column] == CellKind.Number && ColumnProbe.HoldsIntegers(table, column)))
        .OrderBy(column => table.Kinds[column] != CellKind.Text);

    // Adds candidates to the table's own keys until each group has one row, then drops those that proved needless.
    private static int[]? Separate(InputTable table, int[] rows, int[] groups, int[] candidates)
    {
        groups = Refine(groups, table, rows, table.SeriesColumns);
        OrderedDictionary<int, int[]> added = [];
        int[] refined = groups;
        foreach (int column in candidates.TakeWhile(_ => Count(refined) < rows.Length))
        {
            int[] codes = Codes(table, rows, column);
            int[] finer = Refine(refined, codes);
            if (Count(finer) > Count(refined))
            {
                (added[column], refined) = (codes, finer);
            }
        }

        if (Count(refined) < rows.Length)
        {
            return null;
        }

        foreach (int column in added.Keys.Reverse().ToList())
        {
            IEnumerable<int[]> others = added.Where(key => key.Key != column).Select(key => key.Value);
            if (Count(others.Aggregate(groups, Refine)) == rows.Length)
            {
                added.Remove(column);
            }
        }

        return [.. table.SeriesColumns, .. added.Keys.Order()];
    }

    private static int[] Refine(int[] groups, InputTable table, int[] rows, int[] columns) =>
        columns.Select(column => Codes(table, rows, column)).Aggregate(groups, Refine);

    private static int[] Refine(int[] groups, int[] codes) => Codes(groups.Zip(codes));

    private static int[] Codes(InputTable table, int[] rows, int column) =>
        Codes(rows.Select(row => table.Text(row, column)));

    // Numbers the distinct items from 0.
    private static int[] Codes<T>(IEnumerable<T> items)
        where T : notnull
    {
        Dictionary<T, int> codes = [];
        return [.. items.Select(item => codes.TryAdd(item, codes.Count) ? codes.Count - 1 : codes[item])];
    }

    private static int Count(int[] codes) => codes.Length == 0 ? 0 : codes.Max() + 1;
}
