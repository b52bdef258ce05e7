using ModelHost.Tables;

namespace ModelHost.Results;

/// <summary>Bytes bound for a file of the results folder.</summary>
/// <param name="File">The file's path within the folder, with forward slashes.</param>
/// <param name="Header">What the file starts with, if these are its first bytes.</param>
/// <param name="Chunks">The bytes.</param>
internal sealed record FilePart(string File, string Header, IEnumerable<ReadOnlyMemory<byte>> Chunks)
{
    public static FilePart Of(ITableRows rows) => new(rows.FileName, rows.Header, rows.Chunks);
}

/// <summary>
/// The rows and files that one job, or one series' merge, adds to the results. They are final bytes, so that a resumed
/// or sharded run equals a plain one.
/// </summary>
internal sealed class FileParts
{
    private readonly List<FilePart> parts = [];
    private readonly Dictionary<Type, ITableRows> tables = [];

    public IEnumerable<FilePart> All => parts.Concat(tables.Values.Select(FilePart.Of));

    /// <summary>Adds a row to its table.</summary>
    /// <exception cref="ModelException">A figure is not finite.</exception>
    public void AddRow<TRow>(TRow row)
        where TRow : Row
    {
        if (!tables.TryGetValue(typeof(TRow), out ITableRows? table))
        {
            tables[typeof(TRow)] = table = new TableWriter<TRow>();
        }

        ((TableWriter<TRow>)table).Add(row);
    }

    /// <summary>Adds all of some rows or, if one is at fault, none. They come before rows added singly.</summary>
    /// <exception cref="ModelException">A figure is not finite.</exception>
    public void AddRows<TRow>(IEnumerable<TRow> rows)
        where TRow : Row => parts.Add(FilePart.Of(new TableWriter<TRow>(rows)));

    public void Add(FilePart part) => parts.Add(part);

    public void Add(FileParts others) => parts.AddRange(others.All);
}
