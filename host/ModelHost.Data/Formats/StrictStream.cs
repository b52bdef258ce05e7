namespace ModelHost.Data;

/// <summary>
/// The bytes of a file, for a library to read. Its reading can be cancelled, and it cannot take the end of the file
/// for one more byte, on which a decoder of variable-length numbers would wait for ever.
/// </summary>
internal sealed class StrictStream(byte[] bytes, CancellationToken cancellation) : MemoryStream(bytes, writable: false)
{
    public override int ReadByte()
    {
        cancellation.ThrowIfCancellationRequested();
        return base.ReadByte() is >= 0 and int value ? value : throw new EndOfStreamException("it ends too soon");
    }

    // In a derived class, MemoryStream's other ways to read all come here.
    public override int Read(byte[] buffer, int offset, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        return base.Read(buffer, offset, count);
    }
}
