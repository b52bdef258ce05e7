using System.IO.Compression;
using System.IO.Hashing;

namespace ModelHost.Data;

/// <summary>Unpacks the entries of zip archives. .NET does not check them, and would give wrong numbers.</summary>
internal static class ZipEntries
{
    /// <exception cref="InvalidDataException">It lacks the length or checksum that it declares.</exception>
    public static void CopyChecked(this ZipArchiveEntry entry, Stream target, CancellationToken cancellation)
    {
        using Stream source = entry.IsEncrypted ? throw new InvalidDataException("it is locked") : entry.Open();
        var checksum = new Crc32();
        byte[] block = new byte[1 << 14];
        long left = entry.Length;
        while (source.Read(block) is > 0 and int count && (left -= count) >= 0)
        {
            cancellation.ThrowIfCancellationRequested();
            checksum.Append(block.AsSpan(0, count));
            target.Write(block, 0, count);
        }

        if (left != 0 || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw new InvalidDataException($"its part {Phrase.Quote(entry.FullName)} fails its checksum");
        }
    }
}
