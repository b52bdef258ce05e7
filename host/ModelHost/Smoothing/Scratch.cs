using System.Buffers;

namespace ModelHost.Smoothing;

/// <summary>A borrowed column of working space, which holds whatever its last borrower left.</summary>
internal readonly ref struct Scratch(int length)
{
    private readonly double[] buffer = ArrayPool<double>.Shared.Rent(length);

    public Span<double> Span => buffer.AsSpan(0, length);

    public void Dispose() => ArrayPool<double>.Shared.Return(buffer);
}
