using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ModelHost.Execution;

/// <summary>
/// An append-only file of finished jobs. Each record carries its length and a checksum, so whatever a kill or a full
/// disk leaves half-written is recognised and done again.
/// </summary>
/// <remarks>It holds its file open only while it is appended to or read from.</remarks>
/// <param name="path">The file.</param>
/// <param name="end">Where the records end that need not be looked at.</param>
internal sealed class Journal(string path, long end = 0) : IDisposable
{
    private const int BufferSize = 1 << 18;

    private readonly Dictionary<int, long> offsets = [];
    private SafeFileHandle? file;

    public string Path => path;

    /// <summary>Where the whole records end.</summary>
    public long End => end;

    public IEnumerable<int> Jobs => offsets.Keys;

    private SafeFileHandle Handle =>
        file ??= File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    /// <summary>Takes in the records that another process has added.</summary>
    /// <returns>Their jobs.</returns>
    public List<int> Refresh()
    {
        // NFS asks the server for a file's size when it is opened, and may go by its cache from then on.
        Close();
        List<int> added = [];
        long length = File.Exists(path) ? RandomAccess.GetLength(Handle) : 0;
        while (end + Head.Size <= length
            && ReadHead(end) is { Figures: > 0, Parts: >= 0 } head
            && head.Parts <= length - end - Head.Size - head.Figures
            && head.Checksum == Chunks(end + Head.Size, head.Figures + head.Parts).Aggregate((uint)head.Job, Checksum))
        {
            added.Add(head.Job);
            offsets[head.Job] = end;
            end += Head.Size + head.Figures + head.Parts;
        }

        Close();
        return added;
    }

    /// <summary>Creates the file, or cuts off whatever follows the records that were taken in.</summary>
    public void OpenToAppend()
    {
        Close();
        file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
        RandomAccess.SetLength(file, end);
    }

    public void Append(int job, JobResult result)
    {
        (byte[] figures, IReadOnlyList<ReadOnlyMemory<byte>> parts) = JobCodec.Encode(result);
        var head = new Head(
            parts.Sum(part => (long)part.Length), figures.Length, job, parts.Prepend(figures)
                .Aggregate((uint)job, Checksum));
        byte[] start = new byte[Head.Size];
        MemoryMarshal.Write(start, in head);
        lock (offsets)
        {
            RandomAccess.Write(Handle, [start, figures, .. parts], end);
            offsets[job] = end;
            end += Head.Size + head.Figures + head.Parts;
        }
    }

    /// <summary>Reads a result. Its parts are read only as they are copied, a buffer at a time.</summary>
    public JobResult Read(int job)
    {
        long start = offsets[job] + Head.Size;
        byte[] figures = new byte[ReadHead(offsets[job]).Figures];
        ReadExactly(figures, start);
        return JobCodec.Decode(figures, (offset, length) => Chunks(start + figures.Length + offset, length));
    }

    /// <summary>Lets go of the file, which the next read opens again.</summary>
    public void Close()
    {
        // A job that was left behind at an interruption may be appending.
        lock (offsets)
        {
            file?.Dispose();
            file = null;
        }
    }

    public void Dispose() => Close();

    private static uint Checksum(uint sum, ReadOnlyMemory<byte> chunk)
    {
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(chunk.Span);
        foreach (ulong word in words)
        {
            sum = BitOperations.Crc32C(sum, word);
        }

        foreach (byte rest in chunk.Span[(words.Length * sizeof(ulong))..])
        {
            sum = BitOperations.Crc32C(sum, rest);
        }

        return sum;
    }

    private Head ReadHead(long offset)
    {
        Span<byte> bytes = stackalloc byte[Head.Size];
        ReadExactly(bytes, offset);
        return MemoryMarshal.Read<Head>(bytes);
    }

    private IEnumerable<ReadOnlyMemory<byte>> Chunks(long offset, long length)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        for (long done = 0; done < length; done += BufferSize)
        {
            Memory<byte> chunk = buffer.AsMemory(0, (int)Math.Min(BufferSize, length - done));
            ReadExactly(chunk.Span, offset + done);
            yield return chunk;
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    // A file that was cut short meanwhile reads as zeros, which no checksum or head accepts.
    private void ReadExactly(Span<byte> bytes, long offset)
    {
        for (int read; !bytes.IsEmpty && (read = RandomAccess.Read(Handle, bytes, offset)) > 0; offset += read)
        {
            bytes = bytes[read..];
        }

        bytes.Clear();
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Head(long Parts, int Figures, int Job, uint Checksum)
    {
        public const int Size = 20;
    }
}
