using System.Text.Json;

namespace ModelHost.Tables;

/// <summary>Reads the files of a run. A table that is absent has no rows.</summary>
internal sealed class ResultFolder(string path, CancellationToken cancellation)
{
    private Func<RowKey, bool> Holds { get; init; } = _ => true;

    /// <summary>The same folder, as if its tables had only some rows.</summary>
    public ResultFolder Only(Func<RowKey, bool> rows) => new(path, cancellation) { Holds = rows };

    /// <exception cref="JsonException">run.json lacks a key, or is damaged.</exception>
    public RunManifest ReadManifest() => JsonSerializer.Deserialize(
        File.ReadAllText(Path.Combine(path, RunManifest.FileName)), RunManifestJson.Default.RunManifest)
        ?? throw new JsonException($"{RunManifest.FileName} describes no run");

    /// <summary>Streams the rows of a table.</summary>
    /// <param name="series">The one series to read, or null for all.</param>
    /// <param name="wanted">Picks rows by their key. The others cost next to nothing.</param>
    /// <exception cref="InvalidDataException">The file lacks a column, or a cell is damaged.</exception>
    public IEnumerable<TRow> Read<TRow>(string? series = null, Func<RowKey, bool>? wanted = null)
        where TRow : Row => Scan<TRow>(series, wanted).Select(reader => reader.ReadRow());

    /// <summary>Sets a reader on each wanted row in turn, and leaves the parsing to the caller.</summary>
    /// <inheritdoc cref="Read{TRow}"/>
    public IEnumerable<TableReader<TRow>> Scan<TRow>(string? series, Func<RowKey, bool>? wanted)
        where TRow : Row
    {
        string file = Path.Combine(path, Table<TRow>.Instance.FileName);
        if (!File.Exists(file))
        {
            yield break;
        }

        using var reader = new TableReader<TRow>(file);
        RowKey? key = null;
        bool isWanted = false;
        while (reader.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!ReferenceEquals(reader.Key, key))
            {
                // The rows of a series are together, so nothing after them is of use.
                if (series is not null && key?.Series == series && reader.Key.Series != series)
                {
                    yield break;
                }

                key = reader.Key;
                isWanted = (series is null || key.Series == series) && Holds(key) && (wanted is null || wanted(key));
            }

            if (isWanted)
            {
                yield return reader;
            }
        }
    }

    /// <summary>Streams a table, the rows of one series at a time.</summary>
    public IEnumerable<List<TRow>> ReadBySeries<TRow>()
        where TRow : Row
    {
        List<TRow> rows = [];
        foreach (TRow row in Read<TRow>())
        {
            if (rows.Count > 0 && rows[0].Series != row.Series)
            {
                yield return rows;
                rows = [];
            }

            rows.Add(row);
        }

        if (rows.Count > 0)
        {
            yield return rows;
        }
    }
}
