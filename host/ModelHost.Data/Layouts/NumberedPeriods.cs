namespace ModelHost.Data;

/// <summary>A row for each month with columns for days 1 to 31, or for each year with weeks 1 to 52 or 53.</summary>
internal sealed class NumberedPeriods : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        InputTable table = draft.Table;
        int first = Array.FindIndex(table.Names, name => Number(name) == 1);
        if (first < 1 || context.Options is not { Layout: null, Time: [] })
        {
            return null;
        }

        int[] labels = [.. Enumerable.Range(0, first)];
        int count = table.Names.Skip(first).TakeWhile((name, i) => Number(name) == i + 1).Count();
        int year = Array.FindIndex(labels, label => TimeNames.PartOf(table.Names[label]) == TimePart.Year);
        int month = Array.FindIndex(labels, label => TimeNames.PartOf(table.Names[label]) == TimePart.Month);
        if (year < 0 || (month < 0 ? count is not (52 or 53) : count != 31))
        {
            return null;
        }

        string period = month < 0 ? "week" : "day";
        context.Remarks.Warn(
            $"the numbered columns were read as {period}s, into the column 'value'. "
            + "If they are separate variables, set `layout: times`.");
        int[] dates = month < 0 ? [year] : [year, month];
        int[] kept = [.. dates.Union(RowPerYear.Labels(table, labels, repeats: true))];
        var wide = new WideTable(table, kept, [.. Enumerable.Range(first, count)])
        {
            Across = (period, [.. Enumerable.Range(1, count).Select(number => Phrase.Of($"{number}"))]),
            Keeps = (row, column) => !context.Cells.IsMissing(table[row, column])
                && (month < 0 || TimeParts.MayExist(
                    table[row, year], TimeParts.Parse(table[row, month], TimePart.Month), column - first + 1)),
        };
        InputTable unfolded = wide.Unfold(context);
        return new TableDraft(
            unfolded, TimeFinder.Read(unfolded, [.. Enumerable.Range(0, dates.Length), kept.Length], context));
    }

    // 1, 01, d1, Day 1, W01.
    private static int Number(string heading) =>
        int.TryParse(heading.AsSpan().TrimStart("DdayWweEkKX_ "), out int number) ? number : -1;
}
