using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ModelHost.Transforms;

/// <summary>
/// Undoes a log on many paths, to within a unit in the last place. <see cref="Vector.Exp(Vector{double})"/> cannot be
/// compiled ahead of time, and would run unoptimised for most of a backtest.
/// </summary>
internal static class Exponential
{
    // Within this the result is a normal number.
    private const double Largest = 700;

    // Adding this leaves the nearest whole number in the lowest bits.
    private const double Rounder = 3L << 51;

    // Cody and Waite's split of log 2, whose first part has exact multiples.
    private const double Log2High = 6.93147180369123816490e-01, Log2Low = 1.90821492927058770002e-10;

    /// <summary>Replaces each value y by exp(<paramref name="scale"/> y) - <paramref name="shift"/>.</summary>
    public static void Apply(Span<double> values, double scale, double shift)
    {
        int done = 0;
        foreach (ref Vector<double> block in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            Vector<double> z = block * scale;
            if (Vector.LessThanAll(Vector.Abs(z), new Vector<double>(Largest)))
            {
                block = Of(z) - new Vector<double>(shift);
            }
            else
            {
                ApplySingly(values.Slice(done, Vector<double>.Count), scale, shift);
            }

            done += Vector<double>.Count;
        }

        ApplySingly(values[done..], scale, shift);
    }

    private static void ApplySingly(Span<double> values, double scale, double shift)
    {
        foreach (ref double value in values)
        {
            value = Math.Exp(value * scale) - shift;
        }
    }

    // exp(z) is 2^k exp(r), where r is at most half of log 2. Taylor's series to r^13 is then exact to rounding.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Of(Vector<double> z)
    {
        Vector<double> rounded = z * (1 / (Log2High + Log2Low)) + new Vector<double>(Rounder);
        Vector<double> k = rounded - new Vector<double>(Rounder);
        Vector<double> r = z - k * Log2High - k * Log2Low, square = r * r;

        Vector<double> sum = Line(r, 1.0 / 479_001_600, 1.0 / 6_227_020_800);
        sum = sum * square + Line(r, 1.0 / 3_628_800, 1.0 / 39_916_800);
        sum = sum * square + Line(r, 1.0 / 40_320, 1.0 / 362_880);
        sum = sum * square + Line(r, 1.0 / 720, 1.0 / 5040);
        sum = sum * square + Line(r, 1.0 / 24, 1.0 / 120);
        sum = sum * square + Line(r, 1.0 / 2, 1.0 / 6);
        sum = sum * square + r + Vector<double>.One;

        // Adding k to the exponent's bits multiplies by 2^k.
        return Vector.AsVectorDouble(Vector.AsVectorInt64(sum) + (Vector.AsVectorInt64(rounded) << 52));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double constant, double slope) =>
        new Vector<double>(constant) + x * slope;
}
