namespace ModelHost.Data;

/// <summary>A file on its way to one row for each time: its cells, then the table in them, then its times.</summary>
internal sealed class TableDraft
{
    private readonly Lazy<InputTable> table;

    /// <summary>Cells in which the table is found once a layout asks for it.</summary>
    public TableDraft(Grid grid, ReadContext context)
    {
        Grid = grid;
        table = new Lazy<InputTable>(() => TableFinder.Find(grid, context));
    }

    public TableDraft(InputTable table, RowTimes? times = null)
    {
        Grid = table.Grid;
        this.table = new Lazy<InputTable>(table);
        Times = times;
    }

    public Grid Grid { get; }

    public InputTable Table => table.Value;

    /// <summary>The times, if a layout has settled them. No further layout is then tried.</summary>
    public RowTimes? Times { get; }
}
