using MemoryPack;
using ModelHost.Results;

namespace ModelHost.Execution;

/// <summary>
/// The binary form of a job's result in a journal. Only the build that wrote it reads it, as a run's identity
/// ensures, so it is no stored format.
/// </summary>
internal static partial class JobCodec
{
    /// <summary>Encodes a result as chunks: its figures first, then the bytes of its parts as they are.</summary>
    public static (byte[] Figures, IReadOnlyList<ReadOnlyMemory<byte>> Parts) Encode(JobResult result)
    {
        FilePart[] parts = [.. result.Parts.All];
        var figures = new JobFigures(
            result,
            [.. result.Calls.Select(calls => (calls.Method, calls.Purpose, calls.Count))],
            [.. parts.Select(part => (part.File, part.Header, part.Chunks.Sum(chunk => (long)chunk.Length)))]);
        return (MemoryPackSerializer.Serialize(figures), [.. parts.SelectMany(part => part.Chunks)]);
    }

    /// <param name="figures">The encoded figures.</param>
    /// <param name="readPart">
    /// Gives the bytes at an offset among the parts, and of a length, when they are wanted.
    /// </param>
    public static JobResult Decode(byte[] figures, Func<long, long, IEnumerable<ReadOnlyMemory<byte>>> readPart)
    {
        (JobResult result, var calls, var parts) = MemoryPackSerializer.Deserialize<JobFigures>(figures)!;
        result.Calls.AddRange(calls.Select(some => new PluginCalls(some.Text, some.Detail, some.Count)));
        long offset = 0;
        foreach ((string file, string header, long length) in parts)
        {
            result.Parts.Add(new FilePart(file, header, readPart(offset, length)));
            offset += length;
        }

        return result;
    }

    // The calls are of a public type, which must not show the serialiser, and the parts' bytes follow the figures.
    [MemoryPackable]
    private sealed partial record JobFigures(
        JobResult Result,
        (string Text, string Detail, long Count)[] Calls,
        (string Text, string Detail, long Count)[] Parts);
}
