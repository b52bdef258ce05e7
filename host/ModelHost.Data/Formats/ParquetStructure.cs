using System.Buffers.Binary;
using System.IO.Hashing;
using Parquet.Meta;

namespace ModelHost.Data;

/// <summary>
/// Checks what a Parquet file says of itself. The library believes every size and count, so that one flipped bit can
/// make it loop, ask for gigabytes, or fill a column with zeros.
/// </summary>
internal static class ParquetStructure
{
    // A file ends with the length of its footer and the mark PAR1.
    private const int TailLength = 8;

    // The fields of a PageHeader, as parquet.thrift numbers them.
    private static readonly (long, long) UnpackedSize = (0, 2), StoredSize = (0, 3), Checksum = (0, 4);
    private static readonly (long, long) Values = (5, 1), DictionaryEntries = (7, 1), ValuesOfVersion2 = (8, 1);

    /// <exception cref="InvalidDataException">The footer is not safe to read.</exception>
    public static void CheckFooter(ReadOnlySpan<byte> file)
    {
        Require(file.Length > TailLength && file.EndsWith("PAR1"u8), "it is cut short");
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(file[^TailLength..]);
        Require(length <= file.Length - TailLength, "its footer is longer than the file");
        new ThriftWalker(file[..^TailLength][^(int)length..], "its footer").ReadNumbers();
    }

    /// <returns>The number of bytes that the pages unpack to.</returns>
    /// <exception cref="InvalidDataException">The pages and the footer disagree.</exception>
    public static long CheckPages(ReadOnlySpan<byte> file, FileMetaData footer, CancellationToken cancellation)
    {
        bool hasLists = footer.Schema.Skip(1).Any(element => element.RepetitionType == FieldRepetitionType.REPEATED);
        long unpacked = 0;
        Require(footer.RowGroups.Count > 0 || footer.NumRows == 0, "its footer lists no rows");
        foreach (RowGroup group in footer.RowGroups)
        {
            foreach (ColumnChunk chunk in group.Columns.Where(chunk => chunk.CryptoMetadata is null))
            {
                cancellation.ThrowIfCancellationRequested();
                ColumnMetaData column = chunk.MetaData ?? throw new InvalidDataException("its footer lacks a column");
                string name = $"column {Phrase.Quote(string.Join('.', column.PathInSchema))}";
                Require(
                    group.NumRows >= 0
                        && (hasLists ? column.NumValues >= group.NumRows : column.NumValues == group.NumRows),
                    $"{name} does not have a value for each row");
                unpacked += CheckPages(file, column, $"a page of {name}");
            }
        }

        return unpacked;
    }

    private static long CheckPages(ReadOnlySpan<byte> file, ColumnMetaData column, string page)
    {
        long start = column.DictionaryPageOffset is > 0 and long first && first < column.DataPageOffset
            ? first
            : column.DataPageOffset;
        (long values, long unpacked) = (0, 0);
        while (values < column.NumValues)
        {
            Require(start > 0 && start < file.Length, $"{page} lies outside the file");
            var walker = new ThriftWalker(file[(int)start..], page);
            Dictionary<(long, long), long> header = walker.ReadNumbers();
            start += walker.Position;

            long stored = header.GetValueOrDefault(StoredSize, -1);
            long size = header.GetValueOrDefault(UnpackedSize, -1);
            long count = header.GetValueOrDefault(Values, header.GetValueOrDefault(ValuesOfVersion2));
            long entries = header.GetValueOrDefault(DictionaryEntries);
            Require(stored >= 0 && stored <= file.Length - start, $"{page} lies outside the file");
            Require(
                size is >= 0 and <= int.MaxValue && count >= 0 && count <= column.NumValues - values
                    && entries >= 0 && entries <= 8 * size,
                $"{page} has an impossible size");
            Require(
                !header.TryGetValue(Checksum, out long checksum)
                    || (uint)checksum == Crc32.HashToUInt32(file.Slice((int)start, (int)stored)),
                $"{page} fails its checksum");

            start += stored;
            values += count;
            unpacked += size;
        }

        return unpacked;
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }
}
