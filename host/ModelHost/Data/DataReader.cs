using System.Security.Cryptography;

namespace ModelHost.Data;

/// <summary>Reads a file of time series: bytes, then a grid of cells, then the table in it, then its times.</summary>
internal static class DataReader
{
    /// <summary>Reads <paramref name="path"/>, or standard input if it is <c>-</c>.</summary>
    /// <exception cref="InputException">The file cannot be understood.</exception>
    /// <exception cref="DataOptionException">An option does not suit the file.</exception>
    public static DataFile Read(string path, DataOptions options, CancellationToken cancellation)
    {
        string file = path == "-" ? "standard input" : path;
        return Read(file, FileBytes.Read(path, new Place(file), cancellation), options, cancellation);
    }

    /// <summary>Reads the contents of a file, which messages call <paramref name="file"/>.</summary>
    public static DataFile Read(string file, byte[] bytes, DataOptions options, CancellationToken cancellation)
    {
        var context = new ReadContext(file, options, cancellation);
        Task<byte[]> hash = Task.Run(() => SHA256.HashData(bytes), cancellation);
        Grid grid = ReadGrid(FileBytes.Unpack(bytes, context), context);
        InputTable table = TableFinder.Find(grid, context);
        (table, RowTimes times) = YearTable.Unfold(table, context) ?? (table, TimeFinder.Find(table, context));
        return new DataFile(table, times, context)
        {
            Sha256 = Convert.ToHexStringLower(hash.GetAwaiter().GetResult()),
        };
    }

    // The first bytes tell the format. An extension may be wrong, and standard input has none.
    private static Grid ReadGrid(byte[] bytes, ReadContext context) => bytes switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Read(bytes, zipped: true, context),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Workbook.Read(bytes, zipped: false, context),
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ' and not (byte)'\t', ..] =>
            ParquetFile.Read(bytes, context),
        _ => TextFile.Read(TextDecoder.ToUtf8(bytes, context), context),
    };
}
