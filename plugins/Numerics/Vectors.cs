using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Numerics;

/// <summary>
/// The inner loops of every fit. Unlike the generic ones of <c>TensorPrimitives</c>, they are compiled ahead of time,
/// and most fits end before tiered compilation would catch up.
/// </summary>
public static class Vectors
{
    /// <summary>The sum of x y over the length of x. The second span may be longer.</summary>
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y)[..xs.Length];
        Vector<double> even = Vector<double>.Zero, odd = even;
        int block = 0;
        for (; block + 1 < xs.Length; block += 2)
        {
            even += xs[block] * ys[block];
            odd += xs[block + 1] * ys[block + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = block * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The sum of x².</summary>
    public static double SumOfSquares(ReadOnlySpan<double> x) => Dot(x, x);

    /// <summary>The sum of x.</summary>
    public static double Sum(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        Vector<double> sums = Vector<double>.Zero;
        foreach (Vector<double> block in xs)
        {
            sums += block;
        }

        double sum = Vector.Sum(sums);
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i];
        }

        return sum;
    }

    /// <summary>The mean of one or more values.</summary>
    public static double Mean(ReadOnlySpan<double> x) => Sum(x) / x.Length;

    /// <summary>The mean, but exact for constant values, so that rounding cannot make them look variable.</summary>
    public static double Centre(ReadOnlySpan<double> x)
    {
        foreach (double value in x)
        {
            if (value != x[0])
            {
                return Mean(x);
            }
        }

        return x.IsEmpty ? 0 : x[0];
    }

    /// <summary>The least and the greatest of one or more values.</summary>
    public static (double Low, double High) Range(ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector<double>> blocks = MemoryMarshal.Cast<double, Vector<double>>(x);
        Vector<double> lows = new(x[0]), highs = lows;
        foreach (Vector<double> block in blocks)
        {
            lows = Vector.MinNative(lows, block);
            highs = Vector.MaxNative(highs, block);
        }

        double low = x[0], high = low;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            double leftOver = x[Math.Max(0, x.Length - 1 - lane)];
            low = Math.Min(low, Math.Min(lows[lane], leftOver));
            high = Math.Max(high, Math.Max(highs[lane], leftOver));
        }

        return (low, high);
    }

    /// <summary>The sum of squared deviations from the mean; exactly 0 for constant values.</summary>
    public static double CentredSumOfSquares(ReadOnlySpan<double> x)
    {
        double mean = Mean(x), squares = 0;
        bool varies = false;
        foreach (double value in x)
        {
            squares += (value - mean) * (value - mean);
            varies |= value != x[0];
        }

        return varies ? squares : 0;
    }

    /// <summary>The sample standard deviation, with divisor n - 1.</summary>
    public static double StandardDeviation(ReadOnlySpan<double> x) =>
        Math.Sqrt(CentredSumOfSquares(x) / (x.Length - 1));

    /// <summary>y += scale x.</summary>
    public static void AddScaled(Span<double> y, double scale, ReadOnlySpan<double> x)
    {
        Span<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x)[..ys.Length];
        for (int block = 0; block < ys.Length; block++)
        {
            ys[block] += xs[block] * scale;
        }

        for (int i = ys.Length * Vector<double>.Count; i < y.Length; i++)
        {
            y[i] += x[i] * scale;
        }
    }

    /// <summary>result = x y, over the length of x. The spans may be the same.</summary>
    public static void Multiply(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result)
    {
        for (int i = 0; i < x.Length; i++)
        {
            result[i] = x[i] * y[i];
        }
    }

    /// <summary>result = (x - centre) scale. The spans may be the same.</summary>
    public static void Standardize(ReadOnlySpan<double> x, double centre, double scale, Span<double> result)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> results = MemoryMarshal.Cast<double, Vector<double>>(result)[..xs.Length];
        var centres = new Vector<double>(centre);
        for (int block = 0; block < xs.Length; block++)
        {
            results[block] = (xs[block] - centres) * scale;
        }

        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            result[i] = (x[i] - centre) * scale;
        }
    }
}
