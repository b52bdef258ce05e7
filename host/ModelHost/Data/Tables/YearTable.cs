using System.Text;

namespace ModelHost.Data;

/// <summary>
/// Unfolds a table with a row for each year, and a column for each month or quarter, into one series.
/// </summary>
internal static class YearTable
{
    private const string ValueName = "value";

    /// <summary>The table with one row per time, and those times. Null if it has that layout already.</summary>
    public static (InputTable Table, RowTimes Times)? Unfold(InputTable table, ReadContext context)
    {
        TableLayout? layout = context.Options.Layout;
        if (layout == TableLayout.Times || (layout is null && table.ColumnCount < 5))
        {
            return null;
        }

        int year = Enumerable.Range(0, table.ColumnCount)
            .FirstOrDefault(column => column != table.SeriesColumn && ColumnProbe.HoldsYears(table, column), -1);
        if (year < 0 || Seasons(table, year, required: layout is not null) is not (int first, int period))
        {
            return layout is null ? null : throw new DataOptionException(
                nameof(DataOptions.Layout), "this layout needs a column of years, then 12 months or 4 quarters.");
        }

        if (layout is null)
        {
            string what = $"each row is a year of {(period == 12 ? "months" : "quarters")}, read as the column 'value'";
            context.Remarks.Guess(what, "layout: years");
            if (!table.HasHeader)
            {
                context.Remarks.Warn($"{what}. If the columns are separate variables, set `layout: times`.");
            }
        }

        return Unfold(table, year, first, period, context);
    }

    // The first column of the seasons, and how many there are.
    private static (int First, int Period)? Seasons(InputTable table, int year, bool required)
    {
        foreach (int period in new[] { 12, 4 })
        {
            for (int first = year + 1; first + period <= table.ColumnCount; first++)
            {
                if (Enumerable.Range(0, period).All(i => Season(table.Names[first + i], period) == i + 1))
                {
                    return (first, period);
                }
            }
        }

        int rest = table.ColumnCount - year - 1;
        bool unnamedMonths = !table.HasHeader && rest == 12 && !ColumnProbe.Repeats(table, year);
        return unnamedMonths || (required && rest >= 4) ? (year + 1, rest >= 12 ? 12 : 4) : null;
    }

    // Columns called 1 to 4, or T1 to T4, are more often four variables than quarters.
    private static int Season(string name, int period) => period == 12 || name[0] is 'Q' or 'q'
        ? TimeParts.Parse(Encoding.UTF8.GetBytes(name), period == 12 ? TimePart.Month : TimePart.Quarter)
        : -1;

    private static (InputTable, RowTimes) Unfold(InputTable table, int year, int first, int period, ReadContext context)
    {
        double[] years = NumericTimes.Read(table, year, DateFormat.Year, context).Values;
        double[] instants = new double[table.RowCount * period];
        var grid = new Grid(table.Grid.Kind, context) { Delimiter = table.Grid.Delimiter };
        for (int row = 0; row < table.RowCount; row++)
        {
            for (int season = 0; season < period; season++)
            {
                grid.Add(table[row, year]);
                grid.Add(table[row, first + season]);
                grid.Add(table.SeriesColumn < 0 ? [] : table[row, table.SeriesColumn]);
                grid.EndRow(table.Line(row));
                instants[(row * period) + season] =
                    Instants.OfMonth(Instants.Month(years[row]) + (season * 12 / period));
            }
        }

        string[] names = table.SeriesColumn < 0
            ? [table.Names[year], ValueName]
            : [table.Names[year], ValueName, table.Names[table.SeriesColumn]];
        var unfolded = new InputTable(grid, [.. Enumerable.Range(0, instants.Length)], names, context);
        return (unfolded, new RowTimes(instants, period == 12 ? TimeUnit.Month : TimeUnit.Quarter, [0]));
    }
}
