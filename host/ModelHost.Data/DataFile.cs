namespace ModelHost.Data;

/// <summary>A data file as it was understood. Its values are read when columns are selected.</summary>
internal sealed class DataFile
{
    private readonly InputTable table;
    private readonly ReadContext context;
    private readonly NumberColumns numbers;
    private readonly Timeline timeline;
    private readonly List<SeriesRows> series;
    private readonly List<int> valueColumns = [];
    private readonly List<int> measured;
    private readonly Lock selecting = new();

    public DataFile(InputTable table, RowTimes times, ReadContext context)
    {
        this.table = table;
        this.context = context;
        for (int column = 0; column < table.ColumnCount; column++)
        {
            bool filler = !table.IsNamed(column) && (table.Kinds[column] == CellKind.Missing || IsRowNames(column));
            if (!filler && column != times.Restated && !table.SeriesColumns.Contains(column)
                && !times.Columns.Contains(column))
            {
                valueColumns.Add(column);
            }
        }

        List<int> numeric = valueColumns.FindAll(column => table.Kinds[column] == CellKind.Number);
        Columns = valueColumns.ConvertAll(column => table.Names[column]);
        NumericColumns = numeric.ConvertAll(column => table.Names[column]);
        numbers = new NumberColumns(table, numeric, context);
        measured = numeric.FindAll(column => !ColumnProbe.IsBookkeeping(table, column));
        timeline = new Timeline(table, times, context);
        series = SeriesRows.Of(table, times, IsBlank, context);
        HasTimes = !times.IsNone && context.Options.Spacing != RowSpacing.Rows;
        if (times.IsNone && table.Line(table.RowCount - 1) - table.Line(0) >= table.RowCount)
        {
            context.Remarks.Warn("lines without data inside the table were skipped. Write NA for a missing value.");
        }
    }

    /// <summary>The value columns: all but those of the time and the series.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The value columns that hold mostly numbers.</summary>
    public IReadOnlyList<string> NumericColumns { get; }

    /// <summary>What was guessed, each with the key that sets it. Selecting columns adds to these.</summary>
    public IReadOnlyList<string> Guesses => context.Remarks.Guesses;

    /// <summary>What a run must say aloud. Selecting columns adds to these.</summary>
    public IReadOnlyList<string> Warnings => context.Remarks.Warnings;

    /// <summary>False if the rows are merely counted.</summary>
    public bool HasTimes { get; }

    public required string Sha256 { get; init; }

    /// <summary>The value column of that name, or else one that differs only in case.</summary>
    public string? FindColumn(string name) =>
        table.Find(name) is int column && valueColumns.BinarySearch(column) >= 0 ? table.Names[column] : null;

    /// <summary>Each series, from its first to its last row with all targets, then any later known inputs.</summary>
    /// <param name="targets">The columns to model.</param>
    /// <param name="known">The inputs.</param>
    /// <param name="categorical">The inputs that hold categories, if an earlier file has settled that.</param>
    /// <exception cref="InputException">A value or a time that is needed cannot be used.</exception>
    /// <exception cref="DataOptionException">No row lies between <c>from</c> and <c>to</c>.</exception>
    public IReadOnlyList<TimeSeries> Select(
        IReadOnlyList<string> targets, IReadOnlyList<string> known, IReadOnlyCollection<string>? categorical = null) =>
        Select([.. targets, .. known], targets.Count, ragged: false, categorical);

    /// <summary>Each series, from its first to its last row with any of the columns.</summary>
    public IReadOnlyList<TimeSeries> Tabulate(
        IReadOnlyList<string> columns, IReadOnlyCollection<string>? categorical = null) =>
        Select([.. columns], columns.Count, ragged: true, categorical);

    /// <summary>Whether the file has the column, and any value in it.</summary>
    public bool HasValues(string name) =>
        FindColumn(name) is not null && table.Kinds[table.Find(name)] != CellKind.Missing;

    private List<TimeSeries> Select(string[] names, int targets, bool ragged, IReadOnlyCollection<string>? categorical)
    {
        if (targets == 0)
        {
            valueColumns.ForEach(column => table.Readable(column));
            throw context.Error("no column besides the time holds numbers. Check `delimiter` and `time`.");
        }

        int[] columns = Array.ConvertAll(names, name => FindColumn(name) is null
            ? throw context.Error(Spelling.Unknown("column", name, Columns))
            : table.Readable(table.Find(name)));
        lock (selecting)
        {
            var chosen = new ChosenColumns(names, columns, targets, ragged) { Categorical = categorical };
            return new SeriesBuilder(table, numbers, chosen, context).Build(series, timeline);
        }
    }

    private bool IsBlank(int row) =>
        measured.Count > 0 && measured.TrueForAll(column => context.Cells.IsMissing(table[row, column]));

    private bool IsRowNames(int column) =>
        column == 0 && table.HasRowNames && (table.Kinds[0] == CellKind.Text || ColumnProbe.IsMonotone(table, 0));
}
