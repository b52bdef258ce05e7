using System.Text;

namespace ModelHost.Data;

/// <summary>Daily data with a row for each year and day of the month, and a column for each month.</summary>
internal sealed class RowPerDay : ILayout
{
    private const int Months = 12;

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        InputTable table = draft.Table;
        if (context.Options is not { Layout: null, Time: [], Series: [] } || !Matches(table))
        {
            return null;
        }

        context.Remarks.Warn(
            "each row was read as a year, a day and twelve months, into the column 'value'. "
            + "If the columns are separate variables, set `layout: times`.");
        var wide = new WideTable(table, [0, 1], [.. Enumerable.Range(2, Months)])
        {
            Across = ("month", [.. Enumerable.Range(1, Months).Select(month => Phrase.Of($"{month}"))]),
            Keeps = (row, column) => TimeParts.MayExist(
                table[row, 0], month: column - 1, TimeParts.Parse(table[row, 1], TimePart.Day)),
        };
        InputTable unfolded = wide.Unfold(context);
        RowTimes times = NumericTimes.Read(unfolded, 0, DateFormat.Year, context);
        times = TimeParts.Narrow(times, unfolded, 2, TimePart.Month, context);
        return new TableDraft(unfolded, TimeParts.Narrow(times, unfolded, 1, TimePart.Day, context));
    }

    private static bool Matches(InputTable table)
    {
        bool Heads(int month) =>
            TimeParts.Parse(Encoding.UTF8.GetBytes(table.Names[month + 1]), TimePart.Month) == month;
        return table.ColumnCount == Months + 2 && (!table.HasHeader || Enumerable.Range(1, Months).All(Heads))
            && ColumnProbe.HoldsYears(table, 0) && ColumnProbe.LastOfRun(table, 1) == 31;
    }
}
