using System.Runtime.CompilerServices;

namespace ModelHost.Abstractions;

/// <summary>
/// An immutable function of one variable: cubic pieces between knots, and straight lines beyond the ends. Every
/// smoother's result takes this form, so a saved model forecasts without its smoother.
/// </summary>
public sealed class Curve
{
    private readonly double[] knots;
    private readonly double[] coefficients;
    private readonly int[] firstPiece;
    private readonly double cellsPerUnit;

    /// <summary>Joins cubic pieces.</summary>
    /// <param name="knots">At least two ascending values. The first and last bound the range of the data.</param>
    /// <param name="coefficients">Four per piece, for the powers 0 to 3 of the distance from its left knot.</param>
    /// <param name="lowSlope">The slope below the first knot.</param>
    /// <param name="highSlope">The slope above the last knot.</param>
    public Curve(ReadOnlyMemory<double> knots, ReadOnlyMemory<double> coefficients, double lowSlope, double highSlope)
    {
        this.knots = knots.ToArray();
        this.coefficients = coefficients.ToArray();
        LowSlope = lowSlope;
        HighSlope = highSlope;
        int pieces = knots.Length - 1;
        if (pieces < 1 || coefficients.Length != 4 * pieces || !IsAscending(this.knots))
        {
            throw new ArgumentException("A curve needs two or more ascending knots and four coefficients a piece.");
        }

        // A table of even cells finds the piece in constant time, where a binary search would mispredict.
        firstPiece = new int[Math.Max(256, 2 * pieces) + 1];
        cellsPerUnit = (firstPiece.Length - 1) / (High - Low);
        for (int cell = 0, piece = 0; cell < firstPiece.Length; cell++)
        {
            while (piece + 1 < pieces && (this.knots[piece + 1] - Low) * cellsPerUnit < cell)
            {
                piece++;
            }

            firstPiece[cell] = piece;
        }
    }

    /// <summary>The ends of the pieces, ascending.</summary>
    public ReadOnlyMemory<double> Knots => knots;

    /// <summary>Four per piece, for the powers 0 to 3 of the distance from its left knot.</summary>
    public ReadOnlyMemory<double> Coefficients => coefficients;

    /// <summary>The slope below <see cref="Low"/>.</summary>
    public double LowSlope { get; }

    /// <summary>The slope above <see cref="High"/>.</summary>
    public double HighSlope { get; }

    /// <summary>The smallest argument in the data.</summary>
    public double Low => knots[0];

    /// <summary>The largest argument in the data.</summary>
    public double High => knots[^1];

    /// <summary>
    /// The broken line through points with ascending, distinct x. Each tail continues the chord over the outer tenth
    /// of the range, since the slope between the last two points is mostly noise.
    /// </summary>
    public static Curve Through(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(x.Length, 2);
        double[] pieces = new double[4 * (x.Length - 1)];
        for (int i = 0; i + 1 < x.Length; i++)
        {
            pieces[4 * i] = y[i];
            pieces[4 * i + 1] = (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
        }

        var inner = new Curve(x.ToArray(), pieces, 0, 0);
        double reach = (inner.High - inner.Low) / 10;
        double lowSlope = (inner.Evaluate(inner.Low + reach) - y[0]) / reach;
        double highSlope = (y[^1] - inner.Evaluate(inner.High - reach)) / reach;
        return new Curve(inner.knots, pieces, lowSlope, highSlope);
    }

    /// <summary>The value at any <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(double x)
    {
        double inside = x > Low ? (x < High ? x : High) : Low;
        return Cubic(inside) + (x - inside) * (x < inside ? LowSlope : HighSlope);
    }

    /// <summary>The value at each <paramref name="x"/>. The two spans may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> x, Span<double> values)
    {
        (double low, double high) = (Low, High);
        for (int i = 0; i < x.Length; i++)
        {
            values[i] = x[i] > low && x[i] < high ? Cubic(x[i]) : Evaluate(x[i]);
        }
    }

    /// <summary>The first derivative at any <paramref name="x"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Slope(double x)
    {
        if (!(x >= Low && x <= High))
        {
            return x < Low ? LowSlope : HighSlope;
        }

        int piece = PieceAt(x);
        double t = x - knots[piece];
        ReadOnlySpan<double> c = coefficients.AsSpan(4 * piece, 4);
        return c[1] + t * (2 * c[2] + 3 * t * c[3]);
    }

    /// <summary>
    /// The curve <paramref name="scale"/> f(x) + <paramref name="intercept"/> + <paramref name="slope"/> x.
    /// </summary>
    public Curve Affine(double scale, double intercept, double slope)
    {
        double[] changed = Array.ConvertAll(coefficients, coefficient => scale * coefficient);
        for (int piece = 0; piece + 1 < knots.Length; piece++)
        {
            changed[4 * piece] += intercept + slope * knots[piece];
            changed[4 * piece + 1] += slope;
        }

        return new Curve(knots, changed, scale * LowSlope + slope, scale * HighSlope + slope);
    }

    /// <summary>
    /// The same shape on the axis <paramref name="shift"/> + <paramref name="scale"/> x, for a positive scale.
    /// </summary>
    public Curve Stretch(double scale, double shift)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(scale);
        double[] changed = new double[coefficients.Length];
        for (int i = 0; i < changed.Length; i++)
        {
            changed[i] = coefficients[i] / Math.Pow(scale, i % 4);
        }

        double[] moved = Array.ConvertAll(knots, knot => shift + scale * knot);
        return new Curve(moved, changed, LowSlope / scale, HighSlope / scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cubic(double inside)
    {
        int piece = PieceAt(inside);
        double t = inside - knots[piece];
        ReadOnlySpan<double> c = coefficients.AsSpan(4 * piece, 4);
        return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PieceAt(double inside)
    {
        int piece = firstPiece[double.ConvertToIntegerNative<int>((inside - Low) * cellsPerUnit)];
        while (piece + 2 < knots.Length && knots[piece + 1] <= inside)
        {
            piece++;
        }

        return piece;
    }

    // Neighbours may coincide, as rounding in Stretch can make them; such a piece is never used.
    private static bool IsAscending(double[] values)
    {
        for (int i = 1; i < values.Length; i++)
        {
            if (!(values[i] >= values[i - 1]))
            {
                return false;
            }
        }

        return double.IsNormal(values[^1] - values[0]);
    }
}
