using nietras.SeparatedValues;

namespace ModelHost.Tables;

/// <summary>Streams a table's file. It finds columns by name, and parses only the rows that are asked for.</summary>
internal sealed class TableReader<TRow> : IDisposable
    where TRow : Row
{
    private static readonly string[] KeyColumns = ["series", "model", "variable"];

    private readonly Table<TRow> table = Table<TRow>.Instance;
    private readonly string path;
    private readonly SepReader csv;
    private readonly List<string> header;
    private readonly int[] positions;
    private readonly ILookup<int, int> studyPositions;

    /// <exception cref="InvalidDataException">The file lacks a column.</exception>
    public TableReader(string path)
    {
        this.path = path;
        csv = Open(path);
        header = [.. csv.Header.ColNames];
        string? missing = header.Take(KeyColumns.Length).SequenceEqual(KeyColumns)
            ? table.Columns.Find(column => !header.Contains(column.Name) && !column.IsAddedLater)?.Name
            : string.Join(',', KeyColumns);
        if (missing is not null)
        {
            csv.Dispose();
            throw new InvalidDataException($"{path}:1: the header lacks `{missing}`. Run the study again");
        }

        positions = [.. table.Columns.Select(column => header.IndexOf(column.Name))];
        int GroupOf(int position) => table.StudyColumns.FindLastIndex(
            group => group.After <= 1 + Array.FindLastIndex(positions, own => own >= 0 && own < position));
        studyPositions = Enumerable.Range(0, header.Count).Skip(KeyColumns.Length).Except(positions).ToLookup(GroupOf);
    }

    /// <summary>The current row's key. It stays the same object for as long as its cells stay the same.</summary>
    public RowKey Key { get; private set; } = new("", "", "");

    public bool MoveNext()
    {
        if (!csv.MoveNext())
        {
            return false;
        }

        SepReader.Row cells = csv.Current;
        ReadOnlySpan<char> series = CellText.Unguard(cells[0].Span);
        ReadOnlySpan<char> model = CellText.Unguard(cells[1].Span);
        ReadOnlySpan<char> variable = CellText.Unguard(cells[2].Span);
        if (!series.SequenceEqual(Key.Series) || !model.SequenceEqual(Key.Model)
            || !variable.SequenceEqual(Key.Variable))
        {
            Key = new RowKey(new string(series), new string(model), new string(variable));
        }

        return true;
    }

    /// <exception cref="InvalidDataException">A cell holds something else than its column does.</exception>
    public TRow ReadRow()
    {
        TRow row = Activator.CreateInstance<TRow>();
        row.Key = Key;
        SepReader.Row cells = csv.Current;
        int position = 0;
        try
        {
            for (int column = 0; column < positions.Length; column++)
            {
                position = positions[column];
                if (position >= 0)
                {
                    table.Columns[column].Read(row, cells[position]);
                }
            }

            for (int group = 0; group < table.StudyColumns.Count; group++)
            {
                OrderedDictionary<string, double?> figures = [];
                foreach (int own in studyPositions[group])
                {
                    position = own;
                    figures[header[position]] = CellText.OptionalNumber(cells[position]);
                }

                table.StudyColumns[group].Cells.Set(row, figures);
            }
        }
        catch (Exception fault) when (fault is FormatException or OverflowException)
        {
            throw Damaged(position);
        }

        return row;
    }

    /// <summary>Where a column stands, for reading single cells of a table too long to parse whole.</summary>
    /// <param name="property">The column, as <c>nameof</c> a property of the row.</param>
    /// <exception cref="ArgumentException">The table has no such column.</exception>
    public int PositionOf(string property) =>
        table.Columns.FindIndex(column => column.Property == property) is >= 0 and int index && positions[index] >= 0
            ? positions[index]
            : throw new ArgumentException($"{path} has no column for {property}", nameof(property));

    public ReadOnlySpan<char> Text(int position) => CellText.Unguard(csv.Current[position].Span);

    /// <exception cref="InvalidDataException">The cell holds no number.</exception>
    public double Number(int position) =>
        CellText.TryNumber(csv.Current[position], out double number) ? number : throw Damaged(position);

    public void Dispose() => csv.Dispose();

    private static SepReader Open(string path)
    {
        // A run sums up tables that it still has open for writing.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            return new SepReaderOptions(new Sep(',')) { Unescape = true }.From(file);
        }
        catch (ArgumentException)
        {
            file.Dispose();
            throw new InvalidDataException($"{path}:1: two columns have the same name. Run the study again");
        }
    }

    private InvalidDataException Damaged(int position) => new(
        $"{path}:{csv.Current.LineNumberFrom}: `{header[position]}` cannot be '{Text(position)}'. Run the study again");
}
