using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ModelHost.Smoothers.PSpline;

/// <summary>
/// B-splines written out as polynomials, piece by piece, so that evaluating them is a table look-up and Horner's rule.
/// The polynomials are in t, the distance from the piece's left end in units of <see cref="Spacing"/>.
/// </summary>
internal sealed class BSplines
{
    // A table of equal cells finds the piece of an x without a search. Most cells then hold no knot.
    private const int Cells = 512;

    private readonly double[] sequence;
    private readonly double[] breaks;

    // Indexed by piece, power of t, and function within the band.
    private readonly double[] polynomials;
    private readonly int[] firstPieceOfCell = new int[Cells + 1];
    private readonly double cellsPerUnit;

    public BSplines(double[] sequence, int degree)
    {
        this.sequence = sequence;
        Degree = degree;
        breaks = sequence.AsSpan(degree, sequence.Length - 2 * degree).ToArray();
        Spacing = (breaks[^1] - breaks[0]) / Pieces;
        polynomials = new double[Pieces * Width * Width];
        for (int piece = 0; piece < Pieces; piece++)
        {
            Expand(piece, polynomials.AsSpan(piece * Width * Width, Width * Width));
        }

        cellsPerUnit = Cells / (breaks[^1] - breaks[0]);
        for (int piece = 1; piece < Pieces; piece++)
        {
            int cell = (int)((breaks[piece] - breaks[0]) * cellsPerUnit);
            firstPieceOfCell.AsSpan(Math.Min(cell, Cells) + 1).Fill(piece);
        }
    }

    public int Degree { get; }

    public int Width => Degree + 1;

    public int Pieces => breaks.Length - 1;

    public int Size => Pieces + Degree;

    /// <summary>The mean length of a piece.</summary>
    public double Spacing { get; }

    /// <summary>The ends of the pieces.</summary>
    public ReadOnlyMemory<double> Breaks => breaks;

    /// <summary>The coefficient of a power of t, on one piece, in each function of that piece's band.</summary>
    public ReadOnlySpan<double> Coefficients(int piece, int power) =>
        polynomials.AsSpan((piece * Width + power) * Width, Width);

    /// <summary>The B-spline coefficients of a straight line with a slope of 1 in t (Greville's abscissae).</summary>
    public double[] Line()
    {
        double centre = breaks[Pieces / 2];
        double[] line = new double[Size];
        for (int function = 0; function < Size; function++)
        {
            for (int k = 1; k <= Degree; k++)
            {
                line[function] += (sequence[function + k] - centre) / (Degree * Spacing);
            }
        }

        return line;
    }

    /// <inheritdoc cref="PenalizedBasis.Evaluate"/>
    public void Evaluate(ReadOnlySpan<double> x, Span<int> first, Span<double> values)
    {
        double[] ends = breaks;
        int[] cells = firstPieceOfCell;
        double low = ends[0], high = ends[^1], cellScale = cellsPerUnit, scale = 1 / Spacing;
        int width = Width;
        ReadOnlySpan<Vector256<double>> cubics = MemoryMarshal.Cast<double, Vector256<double>>(polynomials);
        Span<Vector256<double>> bands = MemoryMarshal.Cast<double, Vector256<double>>(values);
        for (int i = 0; i < x.Length; i++)
        {
            double value = x[i];
            if (!(value >= low && value < high))
            {
                first[i] = value < low ? 0 : Pieces - 1;
                EvaluateBand(first[i], value, values.Slice(i * width, width));
                continue;
            }

            int piece = cells[double.ConvertToIntegerNative<int>((value - low) * cellScale)];
            while (ends[piece + 1] <= value)
            {
                piece++;
            }

            first[i] = piece;
            if (width == 4)
            {
                var t = Vector256.Create((value - ends[piece]) * scale);
                ReadOnlySpan<Vector256<double>> c = cubics.Slice(4 * piece, 4);
                bands[i] = c[0] + t * (c[1] + t * (c[2] + t * c[3]));
            }
            else
            {
                EvaluateBand(piece, value, values.Slice(i * width, width));
            }
        }
    }

    /// <summary>The value and the slope of the spline with these coefficients, at an x within a piece.</summary>
    public (double Value, double Slope) Tangent(ReadOnlySpan<double> coefficients, int piece, double x)
    {
        double value = 0, slope = 0;
        for (int function = 0; function < Width; function++)
        {
            (double height, double rise) = Tangent(piece, function, x);
            value += coefficients[piece + function] * height;
            slope += coefficients[piece + function] * rise;
        }

        return (value, slope);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EvaluateBand(int piece, double x, Span<double> band)
    {
        double inside = Math.Clamp(x, breaks[0], breaks[^1]);
        for (int function = 0; function < band.Length; function++)
        {
            (double value, double slope) = Tangent(piece, function, inside);
            band[function] = value + slope * (x - inside);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Value, double Slope) Tangent(int piece, int function, double x)
    {
        double t = (x - breaks[piece]) / Spacing, value = 0, slope = 0;
        for (int power = Degree; power >= 0; power--)
        {
            slope = slope * t + value;
            value = value * t + polynomials[(piece * Width + power) * Width + function];
        }

        return (value, slope / Spacing);
    }

    // The Cox-de Boor recursion on polynomials: each function hands a rising share of itself to its right neighbour
    // of the next degree, and keeps the rest.
    private void Expand(int piece, Span<double> table)
    {
        table[0] = 1;
        for (int degree = 1; degree <= Degree; degree++)
        {
            for (int function = degree - 1; function >= 0; function--)
            {
                double from = sequence[piece + Degree + function + 1 - degree];
                double to = sequence[piece + Degree + function + 1];
                double share = (breaks[piece] - from) / (to - from), rise = Spacing / (to - from);
                for (int power = degree; power >= 0; power--)
                {
                    int entry = power * Width + function;
                    double handed = share * table[entry] + (power > 0 ? rise * table[entry - Width] : 0);
                    table[entry + 1] += handed;
                    table[entry] -= handed;
                }
            }
        }
    }
}
