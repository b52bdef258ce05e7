using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace ModelHost.Tables;

/// <summary>
/// Prints the fewest digits that read back as a number, byte for byte as the runtime does but several times faster.
/// It follows Giulietti's Schubfach (2020), over a range in which 128-bit integers make the arithmetic exact.
/// </summary>
internal static class ShortestDecimal
{
    private const int FractionBits = 52;
    private const int ExponentBias = 1075;
    private const double Log10Of2 = 0.30102999566398120;

    // Beyond these the runtime writes an exponent.
    private const double Least = 1e-4, Most = 1e15;

    private static readonly ulong[] PowersOfFive = [.. Enumerable.Range(0, 21).Select(k => (ulong)Math.Pow(5, k))];

    /// <summary>Writes a finite number as UTF-8, and gives its length.</summary>
    public static int Write(double number, Span<byte> text)
    {
        if (!TryDigits(Math.Abs(number), out ulong digits, out int decimals))
        {
            Utf8Formatter.TryFormat(number, text, out int length);
            return length;
        }

        int sign = number < 0 ? 1 : 0;
        text[0] = (byte)'-';
        return sign + WriteFixed(digits, decimals, text[sign..]);
    }

    // False for the cases that are left to the runtime.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryDigits(double size, out ulong digits, out int decimals)
    {
        (digits, decimals) = (0, 0);
        ulong bits = BitConverter.DoubleToUInt64Bits(size), fraction = bits & ((1UL << FractionBits) - 1);

        // A power of two is nearer to one neighbour than to the other.
        if (size is not (>= Least and < Most) || fraction == 0)
        {
            return false;
        }

        // The size is m / 2^e. In units of its last decimal, the numbers that round to it span from 1 to 10.
        ulong m = fraction | (1UL << FractionBits);
        int e = ExponentBias - (int)(bits >> FractionBits);
        decimals = (int)(e * Log10Of2) + 1;
        int shift = e + 1 - decimals;
        ulong halfSpan = PowersOfFive[decimals];
        var centre = new UInt128(Math.BigMul(2 * m, halfSpan, out ulong lower), lower);

        // So the span holds at most one multiple of ten, which is the shortest. Failing that, the nearest is taken.
        digits = (ulong)((centre + halfSpan) >> shift) / 10 * 10;
        if (digits > (ulong)((centre - halfSpan) >> shift))
        {
            return true;
        }

        ulong half = 1UL << (shift - 1), rest = lower & (2 * half - 1);
        digits = (ulong)((centre + half) >> shift);
        return rest != half;
    }

    private static int WriteFixed(ulong digits, int decimals, Span<byte> text)
    {
        Utf8Formatter.TryFormat(digits, text, out int length);
        int whole = length - decimals;
        if (whole > 0)
        {
            text[whole..length].CopyTo(text[(whole + 1)..]);
        }
        else
        {
            text[..length].CopyTo(text[(2 - whole)..]);
            text[..(2 - whole)].Fill((byte)'0');
            whole = 1;
        }

        text[whole] = (byte)'.';
        int end = whole + 1 + decimals;
        while (text[end - 1] == '0')
        {
            end--;
        }

        return end == whole + 1 ? whole : end;
    }
}
