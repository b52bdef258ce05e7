using System.Text;

namespace ModelHost.Results;

/// <summary>Appends parts to the files of a staging folder. A table exists once it has a row.</summary>
internal sealed class StagedFiles(string folder) : IDisposable
{
    private readonly Dictionary<string, FileStream> tables = [];
    private readonly Dictionary<string, string> headers = [];

    public void Write(FileParts parts)
    {
        foreach (FilePart part in parts.All)
        {
            if (part.Header == "")
            {
                using FileStream file = Create(part.File, bufferSize: 0);
                Copy(part, () => file);
            }
            else
            {
                Copy(part, () => TableFor(part));
            }
        }
    }

    /// <summary>Makes what was written so far readable.</summary>
    public void Flush() => tables.Values.ToList().ForEach(table => table.Flush());

    public void Dispose() => tables.Values.ToList().ForEach(table => table.Dispose());

    private static void Copy(FilePart part, Func<FileStream> open)
    {
        foreach (ReadOnlyMemory<byte> chunk in part.Chunks.Where(chunk => !chunk.IsEmpty))
        {
            open().Write(chunk.Span);
        }
    }

    private FileStream TableFor(FilePart part)
    {
        if (!headers.TryAdd(part.File, part.Header))
        {
            return headers[part.File] == part.Header
                ? tables[part.File]
                : throw new InvalidOperationException($"the rows of {part.File} differ in their columns");
        }

        FileStream table = tables[part.File] = Create(part.File, bufferSize: 1 << 16);
        table.Write(Encoding.UTF8.GetBytes(part.Header));
        return table;
    }

    private FileStream Create(string file, int bufferSize)
    {
        string path = Path.Combine(folder, file);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize);
    }
}
