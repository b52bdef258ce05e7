using System.Text;

namespace ModelHost.Data;

/// <summary>A column for each time and a row for each series, as the World Bank and Eurostat publish.</summary>
internal sealed class ColumnPerTime : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        bool required = context.Options.Layout == TableLayout.Columns;
        if (!required && context.Options is not { Layout: null, Time: [], Header: not false })
        {
            return null;
        }

        TimeHeader? header = TimeHeader.Find(draft.Grid, context.Cells, required);
        if (header is null || FindTable(draft.Grid, header, context) is not { } table)
        {
            if (TimeHeader.FindBare(draft.Grid, context.Cells) is { } bare)
            {
                throw context.Error(
                    "this is a header of times, but there are no values under it. Check that the file is complete."
                    + (required ? "" : " If the line is data, set `header: false`."),
                    draft.Grid.Line(bare.Row));
            }

            return !required ? null : throw new DataOptionException(
                nameof(DataOptions.Layout),
                $"this layout needs a header of times, such as 1990 or 1990-01, over numbers. {RowPerSeries.Advice}");
        }

        if (!required && Enumerable.Range(0, header.Columns[0]).Any(label => HoldsTimes(table, label)))
        {
            return null;
        }

        if (!required)
        {
            string what = Phrase.Of($"line {draft.Grid.Line(header.Row)} has a column for each time");
            context.Remarks.Guess($"{what}, read as the column 'value'", "layout: columns");
        }

        ReportUnused(draft.Grid, table, header, context);
        return Unfold(BlankLabels.FillGroups(table, header.Columns[0], context), header, context);
    }

    private static int End(Grid grid, TimeHeader header) => Enumerable
        .Range(header.Row + 1, grid.RowCount - header.Row - 1)
        .FirstOrDefault(row => header.IsRepeatedIn(grid, row), grid.RowCount);

    // Units, headings of sections and footnotes have no number under any time.
    private static InputTable? FindTable(Grid grid, TimeHeader header, ReadContext context)
    {
        int[] rows =
        [
            .. Enumerable.Range(header.Row + 1, End(grid, header) - header.Row - 1).Where(row => Array.Exists(
                header.Columns, column => context.Cells.Classify(grid[row, column]) == CellKind.Number)),
        ];
        if (rows.Length == 0)
        {
            return null;
        }

        if (Array.Find(rows, row => IsMisshapen(grid, header.Row, row)) is > 0 and int misshapen)
        {
            throw context.Error(
                Phrase.Of($"this row has {Phrase.Count(grid.FilledWidth(misshapen), "cell")}, but the header of times ")
                + Phrase.Of($"has {grid.Width(header.Row)}. Give each column a heading, and put labels in quotes."),
                grid.Line(misshapen));
        }

        string[] headings = [.. Enumerable.Range(0, grid.Width(header.Row)).Select(i => grid.Text(header.Row, i))];
        return new InputTable(grid, rows, headings, context);
    }

    private static bool IsMisshapen(Grid grid, int header, int row) => grid.Kind == GridKind.Aligned
        ? grid.Width(row) != grid.Width(header)
        : grid.FilledWidth(row) > grid.Width(header);

    // Then the rows are the times, and the headings only name the columns, as the dates of vintages do.
    private static bool HoldsTimes(InputTable table, int label)
    {
        TimePart name = TimeNames.PartOf(table.Names[label]);
        bool named = name is TimePart.Date or TimePart.Time or TimePart.Year or TimePart.Hour
            || table.Names[label] == "t";
        return table.RowCount > 1 && ColumnProbe.Varies(table, label) && table.Kinds[label] switch
        {
            CellKind.Time => named || label == 0,
            CellKind.Number => named
                || (label == 0 && !TimeNames.IsIdentifier(table.Names[0]) && ColumnProbe.HoldsDates(table, label)),
            _ => false,
        };
    }

    private static TableDraft Unfold(InputTable table, TimeHeader header, ReadContext context)
    {
        bool IsWords(int column) => table.Kinds[column] == CellKind.Text;
        int[] finest = MixedFrequencies.Choose(
            header.Times.Length, i => Frequencies.Of(Encoding.UTF8.GetBytes(header.Times[i])), "column", context);
        int[] labels = header.Columns[0] > 0
            ? [.. Enumerable.Range(0, header.Columns[0])]
            : [.. Enumerable.Range(0, table.ColumnCount).Skip(header.Columns[^1] + 1).Where(IsWords)];
        int[] periods = Array.FindAll(labels, label => HoldsPeriods(table, label));
        table = periods.Length == 0 ? table : table.Where(row => Array.TrueForAll(periods, IsPeriodIn(table, row)));
        int[] keys = SeriesKeys.OfRows(table, labels, context, periods);
        var wide = new WideTable(table, [.. keys, .. periods], Array.ConvertAll(finest, i => header.Columns[i]))
        {
            Across = (header.Times[finest[0]].Length == 4 ? "year" : "date", [.. finest.Select(i => header.Times[i])]),
            Keys = keys.Length,
            Numbered = keys.Length == 0 && periods.Length == 0 && table.RowCount > 1,
            Keeps = (row, column) => periods.Length == 0 || !context.Cells.IsMissing(table[row, column]),
        };
        InputTable unfolded = wide.Unfold(context);
        int[] time = [wide.Labels.Length, .. Enumerable.Range(keys.Length, periods.Length)];
        return new TableDraft(unfolded, TimeFinder.Read(unfolded, time, context));
    }

    // A row for each month under a column for each year is one series, not twelve.
    private static bool HoldsPeriods(InputTable table, int label) => table.Kinds[label] == CellKind.Number
        ? TimeNames.PartOf(table.Names[label]) is >= TimePart.Quarter and <= TimePart.Day
        : 4 * Enumerable.Range(0, table.RowCount).Count(row => IsPeriodIn(table, row)(label)) >= 3 * table.RowCount
            && Enumerable.Range(0, table.RowCount).Count(row => TimeParts.IsNamedPeriod(table[row, label])) >= 4;

    private static Predicate<int> IsPeriodIn(InputTable table, int row) => label =>
        TimeParts.IsNamedPeriod(table[row, label]) || NumberText.TryParse(table[row, label], out _);

    private static void ReportUnused(Grid grid, InputTable table, TimeHeader header, ReadContext context)
    {
        string[] columns =
        [
            .. Enumerable.Range(header.Columns[0], table.ColumnCount - header.Columns[0]).Except(header.Columns)
                .Where(column => table.Kinds[column] == CellKind.Number).Select(column => table.Names[column]),
        ];
        if (columns.Length > 0)
        {
            context.Remarks.Warn($"columns with no time for a heading were left out: {Phrase.List(columns)}.");
        }

        int end = End(grid, header);
        HashSet<int> used = [.. Enumerable.Range(0, table.RowCount).Select(table.Line)];
        string[] rows =
        [
            .. Enumerable.Range(header.Row + 1, end - header.Row - 1)
                .Where(row => !used.Contains(grid.Line(row)) && !grid[row, 0].IsEmpty).Select(row => grid.Text(row, 0)),
        ];
        if (rows.Length > 0)
        {
            context.Remarks.Warn($"rows with no values were left out: {Phrase.List(rows)}.");
        }

        if (end < grid.RowCount)
        {
            StackedTables.Report(grid.Line(end), context);
        }
    }
}
