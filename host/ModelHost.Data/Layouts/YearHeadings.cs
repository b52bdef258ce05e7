namespace ModelHost.Data;

/// <summary>One column of months or quarters, with each year written once: above them, or beside the first.</summary>
internal sealed class YearHeadings : ILayout
{
    private const int Reach = 60;

    public TableDraft? Undo(TableDraft draft, ReadContext context)
    {
        Grid grid = draft.Grid;
        int first = Enumerable.Range(1, Math.Clamp(grid.RowCount - 1, 0, Reach))
            .FirstOrDefault(row => TimeParts.IsNamedPeriod(grid[row, 0]));
        if (first == 0 || YearOf(grid[first - 1, 0]) is null || grid.Kind == GridKind.Aligned)
        {
            return null;
        }

        Grid dated = grid.CreateEmpty();
        int? year = null;
        for (int row = 0; row < grid.RowCount; row++)
        {
            year = YearOf(grid[row, 0]) ?? year;
            if (grid.FilledWidth(row) == 1 && grid[row, 0].Length == 4 && YearOf(grid[row, 0]) is not null)
            {
                continue;
            }

            bool needsYear = row >= first && TimeParts.IsNamedPeriod(grid[row, 0]);
            dated.AddValue(needsYear ? Phrase.Of($"{year} {grid.Text(row, 0)}") : grid.Text(row, 0));
            dated.AddRest(grid, row, first: 1);
            dated.EndRow(grid.Line(row));
        }

        context.Remarks.Warn("months or quarters with no year were given the last year above them.");
        return new TableDraft(dated, context);
    }

    private static int? YearOf(ReadOnlySpan<byte> cell) =>
        DateText.IsDate(cell) && DateText.Parse(cell, DateFormat.DayFirst) is
        { IsValid: true, ShortYear: < 0, Precision: < TimeUnit.Day } time
            ? Instants.Date(time.Instant).Year
            : null;
}
