namespace ModelHost.Data;

/// <summary>
/// Walks a structure in Thrift's compact protocol, in which Parquet writes its footer and its page headers. It believes
/// no length, and so shows whether a reader that does believe them is safe.
/// </summary>
/// <param name="bytes">The bytes from the start of the structure on.</param>
/// <param name="part">What messages call the structure.</param>
internal ref struct ThriftWalker(ReadOnlySpan<byte> bytes, string part)
{
    private const int DeepestNesting = 32;

    private readonly ReadOnlySpan<byte> bytes = bytes;

    private enum WireType
    {
        True = 1,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Map,
        Struct,
    }

    /// <summary>How many bytes have been walked.</summary>
    public int Position { get; private set; }

    /// <summary>Passes the structure, and gives the whole numbers in it and in the structures just inside it.</summary>
    /// <returns>Each number by its field, and that of the enclosing structure, which is 0 at the top.</returns>
    /// <exception cref="InvalidDataException">It is no structure, or it does not end.</exception>
    public Dictionary<(long Parent, long Field), long> ReadNumbers()
    {
        Dictionary<(long, long), long> numbers = [];
        WalkStruct(numbers, parent: 0, depth: 0);
        return numbers;
    }

    private void WalkStruct(Dictionary<(long, long), long>? numbers, long parent, int depth)
    {
        long field = 0;
        while (Take(1)[0] is not 0 and byte header)
        {
            field = header >> 4 == 0 ? ReadSigned() : field + (header >> 4);
            switch ((WireType)(header & 0xF))
            {
                case WireType.True or WireType.False:
                    break;
                case WireType.Int32 or WireType.Int64 when numbers is not null:
                    numbers[(parent, field)] = ReadSigned();
                    break;
                case WireType.Struct when depth == 0:
                    WalkStruct(numbers, field, depth + 1);
                    break;
                case var type:
                    Skip(type, depth + 1);
                    break;
            }
        }
    }

    private void Skip(WireType type, int depth)
    {
        switch (depth > DeepestNesting ? throw Garbled() : type)
        {
            case WireType.True or WireType.False or WireType.Byte:
                Take(1);
                break;
            case WireType.Int16 or WireType.Int32 or WireType.Int64:
                ReadUnsigned();
                break;
            case WireType.Double:
                Take(sizeof(double));
                break;
            case WireType.Binary:
                Take(ReadUnsigned());
                break;
            case WireType.List or WireType.Set:
                byte header = Take(1)[0];
                for (ulong left = header >> 4 == 0xF ? ReadUnsigned() : (ulong)(header >> 4); left > 0; left--)
                {
                    Skip((WireType)(header & 0xF), depth + 1);
                }

                break;
            case WireType.Struct:
                WalkStruct(numbers: null, parent: 0, depth);
                break;
            default:
                // Parquet has no maps.
                throw Garbled();
        }
    }

    private long ReadSigned()
    {
        ulong zigzag = ReadUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private ulong ReadUnsigned()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte next = Take(1)[0];
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return value;
            }
        }

        throw Garbled();
    }

    private ReadOnlySpan<byte> Take(ulong count)
    {
        ReadOnlySpan<byte> rest = bytes[Position..];
        Position += count <= (ulong)rest.Length ? (int)count : throw Garbled();
        return rest[..(int)count];
    }

    private readonly InvalidDataException Garbled() => new($"{part} is garbled");
}
