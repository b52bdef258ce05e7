using System.Security.Cryptography;

namespace ModelHost.Data;

/// <summary>Reads a file of time series: bytes, then a grid of cells, then its layout, then its times.</summary>
internal static class DataReader
{
    /// <summary>Reads <paramref name="path"/>, or standard input if it is <c>-</c>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <param name="earlier">A fitted model's data, if the file continues them.</param>
    /// <exception cref="InputException">The file cannot be understood.</exception>
    /// <exception cref="DataOptionException">An option does not suit the file.</exception>
    public static DataFile Read(
        string path, DataOptions options, CancellationToken cancellation, TimeSeries? earlier = null)
    {
        string file = path == "-" ? "standard input" : path;
        return Read(file, FileBytes.Read(path, new Place(file), cancellation), options, cancellation, earlier);
    }

    /// <summary>Reads the contents of a file, which messages call <paramref name="file"/>.</summary>
    public static DataFile Read(
        string file, byte[] bytes, DataOptions options, CancellationToken cancellation, TimeSeries? earlier = null)
    {
        var context = new ReadContext(file, options, cancellation) { Earlier = earlier?.Time };
        try
        {
            return Read(bytes, context, earlier);
        }
        catch (InputException) when (FixedWidth.Matches(context.Text, context.Cells))
        {
            // Whatever failed, its advice would not help.
            throw context.Error(FixedWidth.Refusal);
        }
    }

    /// <summary>
    /// The columns that <c>series</c> must name because the times start again with each of their labels. There are
    /// none if the file reads as it is, or if something else is wrong with it.
    /// </summary>
    public static string[] FindSeriesKeys(string path, DataOptions options, CancellationToken cancellation)
    {
        var context = new ReadContext(path, options, cancellation);
        byte[] bytes = FileBytes.Read(path, context.At(), cancellation);
        TableDraft draft = ReadTable(bytes, context);
        InputTable table = draft.Table;
        if (table.SeriesColumns.Length > 0 || options.Time is ["none"])
        {
            return [];
        }

        RowTimes times = draft.Times ?? TimeFinder.Find(table, context);
        int[] keys = times.IsNone ? SeriesKeys.OfBlocks(table) : SeriesKeys.OfRepeatedTimes(table, times);
        string[] names = Array.ConvertAll(keys, key => table.Names[key]);
        var split = new ReadContext(path, options with { Series = names }, cancellation);
        return times.IsNone && names.Length > 0 && TimeFinder.Find(ReadTable(bytes, split).Table, split).IsNone
            ? []
            : names;
    }

    /// <summary>Reads a table of records, which has no layout to undo and no one time for each row.</summary>
    /// <exception cref="InputException">The file cannot be understood.</exception>
    /// <exception cref="DataOptionException">An option does not suit the file.</exception>
    public static RecordFile ReadRecords(string path, DataOptions options, CancellationToken cancellation)
    {
        var context = new ReadContext(path, options, cancellation);
        byte[] bytes = FileBytes.Read(path, context.At(), cancellation);
        return new RecordFile(ReadCells(bytes, context).Table, context)
        {
            Sha256 = Convert.ToHexStringLower(SHA256.HashData(bytes)),
        };
    }

    private static DataFile Read(byte[] bytes, ReadContext context, TimeSeries? earlier)
    {
        (DataOptions options, CancellationToken cancellation) = (context.Options, context.Cancellation);
        Task<byte[]> hash = Task.Run(() => SHA256.HashData(bytes), cancellation);
        TableDraft draft = ReadTable(bytes, context);

        // A file of nothing but a model's inputs has no time, even if one of them counts 1, 2, 3.
        bool isInputs = earlier is not null
            && !draft.Table.Names.Except(earlier.Columns.Inputs, StringComparer.OrdinalIgnoreCase).Any();
        RowTimes times = draft.Times ?? (isInputs ? RowTimes.None : TimeFinder.Find(draft.Table, context));

        // A model that was fitted to counted rows has settled that they may be counted.
        if (draft.Times is null && options.Time.Count == 0 && !isInputs && earlier?.Time != SeriesCalendar.Index)
        {
            UntimedTable.Check(draft.Table, times, context);
        }

        return new DataFile(draft.Table, times, context)
        {
            Sha256 = Convert.ToHexStringLower(hash.GetAwaiter().GetResult()),
        };
    }

    private static TableDraft ReadTable(byte[] bytes, ReadContext context) =>
        KnownLayouts.Undo(ReadCells(bytes, context), context);

    private static TableDraft ReadCells(byte[] bytes, ReadContext context)
    {
        bytes = FileBytes.Unpack(ZipFolder.Unpack(FileBytes.Unpack(bytes, context), context), context);

        // The first bytes tell the format. An extension may be wrong, and standard input has none.
        Grid? grid = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Read(bytes, zipped: true, context),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(bytes, zipped: false, context),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ' and not (byte)'\t', ..] =>
                ParquetFile.Read(bytes, context),
            _ => null,
        };
        if (grid is null)
        {
            byte[] text = context.Text = TextDecoder.ToUtf8(bytes, context);
            if (TsfFile.Matches(text))
            {
                return TsfFile.Read(text, context);
            }

            grid = JsonRecords.Matches(text) ? JsonRecords.Read(text, context) : TextFile.Read(text, context);
        }

        grid.Truncate(grid.RowCount - (context.Options.Footer ?? 0));
        return new TableDraft(grid, context);
    }
}
