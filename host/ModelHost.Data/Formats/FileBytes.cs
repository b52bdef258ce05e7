using System.IO.Compression;

namespace ModelHost.Data;

/// <summary>Fetches the bytes of a file, a pipe or a gzip archive, up to the size limit.</summary>
internal static class FileBytes
{
    public static byte[] Read(string path, Place place, CancellationToken cancellation)
    {
        try
        {
            // Excel keeps an open workbook locked against readers that do not share it.
            using Stream stream = path == "-"
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return ReadToEnd(stream, place, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(place, WhyUnreadable(path, error));
        }
    }

    /// <summary>The contents of a gzip file. Any other file is returned as it is.</summary>
    public static byte[] Unpack(byte[] bytes, ReadContext context) =>
        bytes is [0x1F, 0x8B, ..] ? Gunzip(bytes, context) : bytes;

    private static byte[] Gunzip(byte[] bytes, ReadContext context)
    {
        try
        {
            using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            byte[] unpacked = ReadToEnd(stream, context.At(), context.Cancellation);

            // GZipStream takes a cut-off file for a whole one. A whole one ends with its last member's length.
            bool whole = bytes.Length >= 18 && BitConverter.ToUInt32(bytes, bytes.Length - 4) <= unpacked.Length;
            return whole ? unpacked : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw context.Error("the gzip file is damaged or cut short. Fetch or pack it again.");
        }
    }

    private static byte[] ReadToEnd(Stream stream, Place place, CancellationToken cancellation)
    {
        if (stream.CanSeek && stream.Length > 0)
        {
            CheckSize(stream.Length, place);
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
            stream.ReadExactly(bytes);
            return bytes;
        }

        using var gathered = new MemoryStream();
        byte[] block = new byte[1 << 16];
        while (stream.ReadAsync(block, 0, block.Length, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult()
            is > 0 and int count)
        {
            CheckSize(gathered.Length + count, place);
            gathered.Write(block, 0, count);
        }

        return gathered.ToArray();
    }

    private static void CheckSize(long size, Place place)
    {
        if (size > DataLimits.Bytes)
        {
            throw DataLimits.Exceeded(place, DataLimits.Bytes, "bytes");
        }
    }

    private static string WhyUnreadable(string path, Exception error) => error switch
    {
        _ when Directory.Exists(path) => "this is a folder. Name a data file in it.",
        FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
            "there is no such data file. Check the path.",
        _ => $"the data file cannot be read: {error.Message}",
    };
}
