using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using ModelHost.Numerics;

namespace ModelHost.Diagnostics;

/// <summary>The bispectrum averaged over a square of pairs of Fourier frequencies.</summary>
/// <param name="Pairs">How many of the square's pairs (j, k) lie in the principal domain: k ≤ j and 2j + k ≤ n.</param>
/// <param name="Power">Twice the squared modulus of the average, over its variance.</param>
internal readonly record struct BispectralSquare(int Pairs, double Power)
{
    /// <summary>Every square that has at least half its pairs in the principal domain.</summary>
    public static BispectralSquare[] Estimate(ReadOnlySpan<double> series, int side, Workers workers)
    {
        int length = series.Length;
        if (length < 2 * side)
        {
            return [];
        }

        var spectrum = WhitenedSpectrum.Of(series, side);
        var columns = new BispectralSquare[length / 2 / side + 1][];
        workers.For(columns.Length, column => columns[column] =
        [
            .. Enumerable.Range(0, column + 1)
                .Select(row => Average(spectrum, 1 + column * side, 1 + row * side, side))
                .Where(square => 2.0 * square.Pairs >= (double)side * side && double.IsFinite(square.Power)),
        ]);
        return [.. columns.SelectMany(column => column)];
    }

    // Sums X(j) X(k) conj X(j + k). With independent phases, the sum's variance is the sum of the squared moduli.
    private static BispectralSquare Average(WhitenedSpectrum spectrum, int firstJ, int firstK, int side)
    {
        (double[] real, double[] imaginary, double[] power) = spectrum;
        Complex sum = 0;
        double variance = 0;
        int pairs = 0;
        for (int j = firstJ; j < firstJ + side && 2 * j + firstK <= real.Length; j++)
        {
            int count = Math.Min(side, Math.Min(j, real.Length - 2 * j) - firstK + 1);
            ReadOnlySpan<double> a = real.AsSpan(firstK, count), b = imaginary.AsSpan(firstK, count);
            ReadOnlySpan<double> c = real.AsSpan(j + firstK, count), d = imaginary.AsSpan(j + firstK, count);
            var inner = new Complex(Vectors.Dot(a, c) + Vectors.Dot(b, d), Vectors.Dot(b, c) - Vectors.Dot(a, d));
            sum += new Complex(real[j], imaginary[j]) * inner;
            variance += power[j] * Vectors.Dot(power.AsSpan(firstK, count), power.AsSpan(j + firstK, count));
            pairs += count;
        }

        return new BispectralSquare(pairs, 2 * (sum.Real * sum.Real + sum.Imaginary * sum.Imaginary) / variance);
    }

    /// <summary>
    /// The Fourier transform, over the root of the periodogram averaged across neighbouring frequencies.
    /// </summary>
    private sealed record WhitenedSpectrum(double[] Real, double[] Imaginary, double[] Power)
    {
        public static WhitenedSpectrum Of(ReadOnlySpan<double> series, int width)
        {
            int length = series.Length;
            Complex[] transform = Array.ConvertAll(series.ToArray(), value => new Complex(value, 0));
            Fourier.Forward(transform);
            double[] periodogram = Array.ConvertAll(transform, value => value.MagnitudeSquared());

            var spectrum = new WhitenedSpectrum(new double[length], new double[length], new double[length]);
            for (int j = 1; j < length; j++)
            {
                // Frequency 0 holds only the mean. A band with no more than rounding error in it stays at zero.
                double density = Vectors.Mean(
                    periodogram.AsSpan(Math.Max(1, j - width / 2)..Math.Min(length, j + width / 2 + 1)));
                Complex value = density > 1e-20 ? transform[j] / Math.Sqrt(density) : 0;
                spectrum.Real[j] = value.Real;
                spectrum.Imaginary[j] = value.Imaginary;
                spectrum.Power[j] = value.MagnitudeSquared();
            }

            return spectrum;
        }
    }
}
