namespace ModelHost.Data;

/// <summary>Labels that are written once and left blank or merged below, such as a year beside its months.</summary>
internal sealed class BlankLabels : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        InputTable table = draft.Table;
        int[] sparse = [.. Enumerable.Range(0, table.ColumnCount).Where(column => IsWrittenOnce(table, column))];
        if (sparse.Length == 0 || sparse.Length == table.ColumnCount)
        {
            return null;
        }

        // A sparse column of words, such as holidays, is a label only if the rows cannot be told apart without it.
        int full = Enumerable.Range(0, table.ColumnCount).Except(sparse).First();
        int[] labels = Array.FindAll(sparse, column => table.SeriesColumns.Contains(column)
            || TimeNames.PartOf(table.Names[column]) is >= TimePart.Date and <= TimePart.Day
            || (column < full && IsLabel(table, column) && ColumnProbe.Repeats(table, full)));
        return labels.Length == 0 ? null : new TableDraft(Fill(table, labels, context));
    }

    /// <summary>Fills the groups among the first <paramref name="labels"/> columns, the last aside.</summary>
    public static InputTable FillGroups(InputTable table, int labels, ReadContext context)
    {
        int[] groups = [.. Enumerable.Range(0, Math.Max(0, labels - 1)).Where(column => IsWrittenOnce(table, column))];
        return groups.Length == 0 ? table : Fill(table, groups, context);
    }

    private static bool IsLabel(InputTable table, int column) =>
        table.Kinds[column] != CellKind.Number || ColumnProbe.HoldsYears(table, column);

    // The first row has a label, and most labels are followed by a blank.
    private static bool IsWrittenOnce(InputTable table, int column)
    {
        if (table[0, column].IsEmpty)
        {
            return false;
        }

        int rows = Math.Min(table.RowCount, 2000);
        int blanks = Enumerable.Range(0, rows).Count(row => table[row, column].IsEmpty);
        int runs = Enumerable.Range(1, rows - 1)
            .Count(row => table[row, column].IsEmpty && !table[row - 1, column].IsEmpty);
        return blanks > 1 && 2 * runs >= rows - blanks && 5 * blanks >= 2 * rows;
    }

    private static InputTable Fill(InputTable table, int[] labels, ReadContext context)
    {
        context.Remarks.Warn(
            $"blank cells in {Phrase.List([.. labels.Select(column => table.Names[column])])} took the label above.");
        return table.Rewrite(.., (grid, row, column) =>
        {
            if (table[row, column].IsEmpty && labels.Contains(column))
            {
                grid.AddSameAsAbove();
            }
            else
            {
                grid.Add(table[row, column]);
            }
        });
    }
}
