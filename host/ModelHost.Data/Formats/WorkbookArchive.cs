using System.IO.Compression;
using System.Text.RegularExpressions;

namespace ModelHost.Data;

/// <summary>Looks inside an xlsx file before the library reads it.</summary>
internal static partial class WorkbookArchive
{
    // A sheet that does not declare its extent is tidied in any case, unless it has more bytes than this.
    private const int SmallSheet = 1 << 24;

    /// <summary>
    /// Checks each part, and removes the cells that have a format but no value from any sheet that they stretch. The
    /// library visits every cell up to the last, and one stray format can make that billions.
    /// </summary>
    public static byte[] Prepare(byte[] bytes, ReadContext context)
    {
        using var archive = new ZipArchive(new StrictStream(bytes, context.Cancellation));

        // An entry is never inflated beyond the length that it declares.
        if (archive.Entries.Sum(entry => (double)entry.Length) > DataLimits.Bytes)
        {
            throw DataLimits.Exceeded(context.At(), DataLimits.Bytes, "bytes when unpacked");
        }

        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            entry.CopyChecked(Stream.Null, context.Cancellation);
        }

        if (!archive.Entries.Any(IsStretched))
        {
            return bytes;
        }

        using var tidied = new MemoryStream();
        using (var copy = new ZipArchive(tidied, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                using Stream target = copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                Copy(entry, target);
            }
        }

        return tidied.ToArray();
    }

    private static void Copy(ZipArchiveEntry entry, Stream target)
    {
        using Stream source = entry.Open();
        if (IsStretched(entry))
        {
            using var reader = new StreamReader(source);
            using var writer = new StreamWriter(target, leaveOpen: true);
            writer.Write(EmptyRow().Replace(EmptyCell().Replace(reader.ReadToEnd(), ""), ""));
        }
        else
        {
            source.CopyTo(target);
        }
    }

    // A sheet declares its last cell near its start. One that spans more cells than it has bytes is mostly empty.
    private static bool IsStretched(ZipArchiveEntry entry)
    {
        if (!entry.FullName.Contains("worksheets/", StringComparison.Ordinal)
            || !entry.Name.EndsWith(".xml", StringComparison.Ordinal))
        {
            return false;
        }

        using var reader = new StreamReader(entry.Open());
        char[] start = new char[4096];
        Match last = LastCell().Match(new string(start, 0, reader.ReadBlock(start)));
        double columns = last.Groups[1].Value.Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1);
        return last.Success
            ? columns * int.Parse(last.Groups[2].ValueSpan, provider: null) > entry.Length
            : entry.Length < SmallSheet;
    }

    [GeneratedRegex("""dimension ref="[A-Z0-9]+:([A-Z]{1,3})([0-9]{1,7})["]""")]
    private static partial Regex LastCell();

    // Only a cell or row that gives its own place can go without moving the others.
    [GeneratedRegex(@"<(\w+:)?(dimension [^>]*/>|c [^>]*\br=""[^>]*(/>|></(\w+:)?c>))")]
    private static partial Regex EmptyCell();

    [GeneratedRegex(@"<(\w+:)?row [^>]*\br=""[^>]*(/>|></(\w+:)?row>)")]
    private static partial Regex EmptyRow();
}
