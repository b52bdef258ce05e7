using ModelHost.Abstractions;

namespace ModelHost.Tables;

/// <summary>Some rows of a table as their final bytes, so that joining the rows of jobs is concatenation.</summary>
internal interface ITableRows
{
    string FileName { get; }

    /// <summary>The first line of the table's file.</summary>
    string Header { get; }

    /// <summary>The rows, in UTF-8.</summary>
    IEnumerable<ReadOnlyMemory<byte>> Chunks { get; }
}

/// <summary>Turns rows into CSV.</summary>
internal sealed class TableWriter<TRow> : ITableRows
    where TRow : Row
{
    private readonly Table<TRow> table = Table<TRow>.Instance;
    private readonly CsvBuffer output = new(Table<TRow>.Instance.FileName);
    private readonly string[]?[] studyColumns = new string[Table<TRow>.Instance.StudyColumns.Count][];

    public TableWriter(params IEnumerable<TRow> rows)
    {
        foreach (TRow row in rows)
        {
            Add(row);
        }
    }

    public string FileName => table.FileName;

    public string Header
    {
        get
        {
            List<string> names = table.Columns.ConvertAll(column => column.Name);
            for (int group = studyColumns.Length - 1; group >= 0; group--)
            {
                names.InsertRange(table.StudyColumns[group].After, studyColumns[group] ?? []);
            }

            return $"series,model,variable,{string.Join(',', names.Select(CellText.Escape))}\n";
        }
    }

    public IEnumerable<ReadOnlyMemory<byte>> Chunks => output.Chunks;

    /// <exception cref="ModelException">A figure is not finite.</exception>
    public void Add(TRow row)
    {
        output.StartLine(row.Key);
        int written = 0;
        for (int group = 0; group < studyColumns.Length; group++)
        {
            (int after, var cells) = table.StudyColumns[group];
            AddCells(row, written, after);
            AddStudyCells(cells.Get(row), group);
            written = after;
        }

        AddCells(row, written, table.Columns.Count);
        output.EndLine();
    }

    private void AddCells(TRow row, int first, int end)
    {
        for (int column = first; column < end; column++)
        {
            table.Columns[column].Write(row, output);
        }
    }

    // The first row settles which columns there are.
    private void AddStudyCells(IReadOnlyDictionary<string, double?> cells, int group)
    {
        if (!cells.Keys.SequenceEqual(studyColumns[group] ??= [.. cells.Keys]))
        {
            throw new InvalidOperationException($"the rows of {FileName} differ in their columns");
        }

        foreach ((string column, double? value) in cells)
        {
            output.Number(value, column);
        }
    }
}
