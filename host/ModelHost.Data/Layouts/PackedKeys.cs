namespace ModelHost.Data;

/// <summary>Several keys in each row's first cell, under a heading like Eurostat's unit,geo\TIME_PERIOD.</summary>
internal sealed class PackedKeys : ILayout
{
    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        if (grid.RowCount == 0 || context.Options.Layout == TableLayout.Times
            || grid.Text(0, 0).Split('\\') is not [string names, string across] || !TimeNames.IsTime(across))
        {
            return null;
        }

        int keys = names.Count(',') + 1;
        if (Enumerable.Range(1, grid.RowCount - 1).Any(row => grid[row, 0].Count((byte)',') + 1 != keys))
        {
            return null;
        }

        Grid split = grid.CreateEmpty();
        for (int row = 0; row < grid.RowCount; row++)
        {
            ReadOnlySpan<byte> packed = row == 0 ? grid[0, 0][..grid[0, 0].IndexOf((byte)'\\')] : grid[row, 0];
            foreach (Range key in packed.Split((byte)','))
            {
                split.Add(packed[key]);
            }

            split.AddRest(grid, row, first: 1);
            split.EndRow(grid.Line(row));
        }

        return new TableDraft(split, context);
    }
}
