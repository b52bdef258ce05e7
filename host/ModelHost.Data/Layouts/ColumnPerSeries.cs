namespace ModelHost.Data;

/// <summary>
/// A column for each series, which begins with its length, then perhaps its first year, then perhaps its first month
/// or quarter. The tourism forecasting competition was published so.
/// </summary>
internal sealed class ColumnPerSeries : ILayout
{
    private const int Shortest = 4;

    private static readonly string[] Leads = ["length", "length and first year", "length, first year and first period"];

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        if (context.Options is not { Layout: null, Time: [], Series: [] } || grid.RowCount <= Shortest + 1)
        {
            return null;
        }

        int top = (context.Options.Header ?? IntegerAt(grid, 0, 0) is null) ? 1 : 0;
        int[] columns = [.. Enumerable.Range(0, grid.FilledWidth(top))];
        if (CountLeadingRows(grid, top, columns) is not (> 0 and int leading))
        {
            return null;
        }

        string[] names = Array.ConvertAll(
            columns, column => top > 0 && !grid[0, column].IsEmpty ? grid.Text(0, column) : Phrase.Of($"{column + 1}"));
        if (names.Distinct().Count() < names.Length)
        {
            throw context.Error("each column is a series, but some have the same name. Rename them.", grid.Line(0));
        }

        context.Remarks.Warn(
            $"each column was read as a series that begins with its {Leads[leading - 1]}, into the column 'value'. "
            + "If those are data, set `layout: times`.");
        string[] misstated =
            [.. columns.Where(column => Surplus(grid, top, column) != leading).Select(column => names[column])];
        if (misstated.Length > 0)
        {
            context.Remarks.Warn($"some series do not have the length that they state: {Phrase.List(misstated)}.");
        }

        return new TableDraft(Stack(grid, top + leading, names, context), Times(grid, top, leading, names, context));
    }

    private static int? IntegerAt(Grid grid, int row, int column) =>
        NumberText.TryParse(grid[row, column], out double value) && double.IsInteger(value) && value is >= 0 and < 1e9
            ? (int)value
            : null;

    private static int End(Grid grid, int column)
    {
        int end = grid.RowCount;
        while (end > 0 && (grid[end - 1, column].IsEmpty || grid[end - 1, column].SequenceEqual("NA"u8)))
        {
            end--;
        }

        return end;
    }

    // How many more cells a column has than its first one says.
    private static int? Surplus(Grid grid, int top, int column) =>
        IntegerAt(grid, top, column) is >= Shortest and int length ? End(grid, column) - top - length : null;

    private static bool HasYears(Grid grid, int top, int[] columns) =>
        Array.TrueForAll(columns, column => IntegerAt(grid, top + 1, column) is >= 1500 and <= 2100);

    // One value may equal the length of its column by chance. With years below it, or in ragged columns, it does not.
    private static int CountLeadingRows(Grid grid, int top, int[] columns)
    {
        if (columns.Length == 0 || !Array.TrueForAll(columns, column => IntegerAt(grid, top, column) is not null))
        {
            return 0;
        }

        IGrouping<int?, int> most = columns.GroupBy(column => Surplus(grid, top, column)).MaxBy(same => same.Count())!;
        return most.Key is >= 1 and <= 3 && 4 * most.Count() >= 3 * columns.Length
            && ((most.Key > 1 && HasYears(grid, top, columns)) || most.DistinctBy(i => End(grid, i)).Count() > 1)
                ? most.Key.Value
                : 0;
    }

    private static InputTable Stack(Grid grid, int first, string[] names, ReadContext context)
    {
        Grid stacked = grid.CreateEmpty();
        for (int column = 0; column < names.Length; column++)
        {
            for (int row = first, end = End(grid, column); row < end; row++)
            {
                stacked.AddValue(names[column]);
                stacked.Add(grid[row, column]);
                stacked.EndRow(grid.Line(row));
            }
        }

        int[] rows = [.. Enumerable.Range(0, stacked.RowCount)];
        return new InputTable(stacked, rows, ["series", WideTable.ValueName], context) { SeriesColumns = [0] };
    }

    private static RowTimes Times(Grid grid, int top, int leading, string[] names, ReadContext context)
    {
        int[] columns = [.. Enumerable.Range(0, names.Length)];
        int[] periods = Array.ConvertAll(columns, column => leading == 3 ? IntegerAt(grid, top + 2, column) ?? 0 : 1);
        if (leading == 1)
        {
            return RowTimes.None;
        }

        if (!HasYears(grid, top, columns) || periods.Any(period => period is < 1 or > 12))
        {
            context.Remarks.Warn("not every series has a start that can be read, so the values are counted from 1.");
            return RowTimes.None;
        }

        TimeUnit unit = leading == 2 ? TimeUnit.Year : UnitOf(periods.Max(), names, context, grid.Line(top + 2));
        int months = Instants.MonthsIn(unit);
        IEnumerable<double> instants =
            from column in columns
            let january = Instants.Month(Instants.OfDate(IntegerAt(grid, top + 1, column)!.Value, 1, 1))
            from step in Enumerable.Range(periods[column] - 1, Math.Max(0, End(grid, column) - top - leading))
            select Instants.OfMonth(january + (step * months));
        return new RowTimes([.. instants], unit, []);
    }

    // The competition calls its series m1, m2... or q1, q2...
    private static TimeUnit UnitOf(int latestPeriod, string[] names, ReadContext context, int line)
    {
        bool Numbered(string letter) => names.All(name =>
            name.StartsWith(letter, StringComparison.OrdinalIgnoreCase) && int.TryParse(name[1..], out _));
        return context.Frequency switch
        {
            Frequency.Monthly => TimeUnit.Month,
            null when latestPeriod > 4 || Numbered("m") => TimeUnit.Month,
            Frequency.Quarterly when latestPeriod <= 4 => TimeUnit.Quarter,
            null when Numbered("q") => TimeUnit.Quarter,
            _ => throw context.Error(
                "each column is a series, and this line gives its first month or quarter. Set `frequency: monthly`"
                + (latestPeriod > 4 ? "." : " or `frequency: quarterly`."),
                line),
        };
    }
}
