using System.Runtime.CompilerServices;
using System.Text;
using ModelHost.Abstractions;

namespace ModelHost.Tables;

/// <summary>Lines of a table as UTF-8, in chunks that are never copied as they grow.</summary>
/// <param name="fileName">The table's file, for messages.</param>
internal sealed class CsvBuffer(string fileName)
{
    private const int LargestChunk = 1 << 17;
    private const int LongestNumber = 48;

    private readonly List<ReadOnlyMemory<byte>> full = [];
    private byte[] chunk = new byte[256];
    private int used;
    private RowKey? lastKey;
    private byte[] lastKeyBytes = [];

    public IEnumerable<ReadOnlyMemory<byte>> Chunks => full.Append(chunk.AsMemory(0, used));

    public void StartLine(RowKey key)
    {
        if (!ReferenceEquals(key, lastKey))
        {
            lastKey = key;
            lastKeyBytes = Encoding.UTF8.GetBytes(
                $"{CellText.Escape(key.Series)},{CellText.Escape(key.Model)},{CellText.Escape(key.Variable)}");
        }

        lastKeyBytes.CopyTo(Reserve(lastKeyBytes.Length));
        used += lastKeyBytes.Length;
    }

    public void Text(string? text)
    {
        string escaped = CellText.Escape(text ?? "");
        Span<byte> space = StartCell(Encoding.UTF8.GetMaxByteCount(escaped.Length));
        used += Encoding.UTF8.GetBytes(escaped, space);
    }

    /// <summary>Writes the shortest digits that read back as the same number, or nothing for null.</summary>
    /// <exception cref="ModelException">The number is not finite.</exception>
    public void Number(double? value, string column)
    {
        Span<byte> space = StartCell(LongestNumber);
        if (value is double number)
        {
            // Adding zero turns -0 into 0.
            used += ShortestDecimal.Write(
                double.IsFinite(number) ? number + 0.0 : throw Refusal(column, number), space);
        }
    }

    public void EndLine()
    {
        Reserve(1)[0] = (byte)'\n';
        used++;
    }

    /// <summary>The failure of a model that gave a value which its column cannot hold.</summary>
    public ModelException Refusal(string column, double value) =>
        new(FormattableString.Invariant($"`{column}` in {fileName} came out as {value}"));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> StartCell(int length)
    {
        Span<byte> space = Reserve(length + 1);
        space[0] = (byte)',';
        used++;
        return space[1..];
    }

    private Span<byte> Reserve(int length)
    {
        if (chunk.Length - used < length)
        {
            full.Add(chunk.AsMemory(0, used));
            chunk = GC.AllocateUninitializedArray<byte>(Math.Max(length, Math.Min(4 * chunk.Length, LargestChunk)));
            used = 0;
        }

        return chunk.AsSpan(used);
    }
}
