using System.Text;

namespace ModelHost.Data;

/// <summary>A row for each year, with a column for each month, overlapping season or quarter.</summary>
internal sealed class RowPerYear : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        InputTable table = draft.Table;
        TableLayout? layout = context.Options.Layout;
        if (layout == TableLayout.Times || (layout is null && table.ColumnCount < 5))
        {
            return null;
        }

        int year = Enumerable.Range(0, table.ColumnCount).Except(table.SeriesColumns)
            .FirstOrDefault(column => ColumnProbe.HoldsYears(table, column), -1);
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

    /// <summary>The keys of the series, or else the columns that could be, if the times repeat.</summary>
    public static int[] Labels(InputTable table, int[] before, bool repeats) =>
        table.SeriesColumns.Length > 0 || !repeats
            ? table.SeriesColumns
            : Array.FindAll(before, column => ColumnProbe.Varies(table, column));

    // The first column of the seasons, and how many there are.
    private static (int First, int Period)? Seasons(InputTable table, int year, bool required)
    {
        foreach (int period in new[] { 12, 4 })
        {
            for (int first = year + 1; first + period <= table.ColumnCount; first++)
            {
                if (Enumerable.Range(0, period).All(i => Season(table.Names[first + i], period) == i + 1)
                    && (required || table.Names.ElementAtOrDefault(first + period + 1) != "14"))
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
    private static int Season(string name, int period) => (period, Encoding.UTF8.GetBytes(name)) switch
    {
        (12, var text) => Math.Max(TimeParts.Parse(text, TimePart.Month), MonthNames.EndOfPair(text)),
        (_, [(byte)'Q' or (byte)'q', ..] text) => TimeParts.Parse(text, TimePart.Quarter),
        _ => -1,
    };

    private static TableDraft Unfold(InputTable table, int year, int first, int period, ReadContext context)
    {
        double[] years = NumericTimes.Read(table, year, DateFormat.Year, context).Values;
        double[] instants = new double[table.RowCount * period];
        for (int i = 0; i < instants.Length; i++)
        {
            instants[i] = Instants.OfMonth(Instants.Month(years[i / period]) + (i % period * 12 / period));
        }

        int[] labels = Labels(table, [.. Enumerable.Range(0, first)], years.Distinct().Count() < years.Length);
        var wide = new WideTable(table, [.. labels.Prepend(year).Distinct()], [.. Enumerable.Range(first, period)]);
        return new TableDraft(
            wide.Unfold(context), new RowTimes(instants, period == 12 ? TimeUnit.Month : TimeUnit.Quarter, [0]));
    }
}
