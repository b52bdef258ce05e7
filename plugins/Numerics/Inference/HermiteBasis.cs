using System.Numerics;
using System.Runtime.InteropServices;

namespace ModelHost.Numerics;

/// <summary>
/// The spline behind tests and error bands, whichever smoother made the fit: cubic pieces between quantiles, given by
/// a value and a slope at each knot, with the integral of the squared second derivative as the penalty.
/// </summary>
public sealed class HermiteBasis : PenalizedBasis
{
    // Quantiles from this many rows are within about 1% in rank, which is ample for placing knots.
    private const int SampleSize = 2048;

    // Knots closer than this share of the range are one knot.
    private const double Resolution = 1e-10;

    private readonly double[] knots;

    // Padded with infinities to whole vectors.
    private readonly double[] innerKnots;

    // The slopes among the coefficients are per this distance, the mean length of a piece.
    private readonly double unit;

    private HermiteBasis(double[] knots)
    {
        this.knots = knots;
        innerKnots = [.. knots[1..^1], .. Enumerable.Repeat(double.PositiveInfinity, Vector<double>.Count - 1)];
        unit = (knots[^1] - knots[0]) / (knots.Length - 1);
        Penalty = Curvature();
    }

    /// <inheritdoc/>
    public override int Size => 2 * knots.Length;

    /// <inheritdoc/>
    public override int Width => 4;

    /// <inheritdoc/>
    public override ReadOnlyMemory<double> Penalty { get; }

    /// <summary>A basis of at most so many pieces, each adding two functions to a line; null for constant x.</summary>
    public static HermiteBasis? On(ReadOnlySpan<double> x, int pieces)
    {
        (double low, double high) = Vectors.Range(x);
        double[] inner = InnerValues(x, low, high);
        pieces = Math.Clamp(inner.Length / 2, 1, pieces);
        double[] knots = new double[pieces + 1];
        for (int k = 1; k < pieces; k++)
        {
            knots[k] = inner[k * inner.Length / pieces];
        }

        (knots[0], knots[pieces]) = (low, high);
        return high > low ? new HermiteBasis(knots) : null;
    }

    /// <inheritdoc/>
    public override void Evaluate(ReadOnlySpan<double> x, Span<int> first, Span<double> values)
    {
        double low = knots[0], high = knots[^1], perUnit = 1 / unit;
        for (int i = 0; i < x.Length; i++)
        {
            double below = x[i] < low ? x[i] - low : 0, above = x[i] > high ? x[i] - high : 0;
            double inside = x[i] < low ? low : x[i] > high ? high : x[i];
            int piece = PieceAt(inside);
            double length = knots[piece + 1] - knots[piece], t = (inside - knots[piece]) / length, s = 1 - t;
            Span<double> band = values.Slice(4 * i, 4);
            first[i] = 2 * piece;
            band[0] = s * s * (1 + 2 * t);
            band[1] = (length * t * s * s + below) * perUnit;
            band[2] = t * t * (1 + 2 * s);
            band[3] = (above - length * t * t * s) * perUnit;
        }
    }

    /// <inheritdoc/>
    public override Curve ToCurve(ReadOnlySpan<double> coefficients)
    {
        double[] cubics = new double[4 * (knots.Length - 1)];
        for (int piece = 0; piece + 1 < knots.Length; piece++)
        {
            ReadOnlySpan<double> ends = coefficients.Slice(2 * piece, 4);
            double length = knots[piece + 1] - knots[piece], chord = (ends[2] - ends[0]) / length;
            cubics[4 * piece] = ends[0];
            cubics[4 * piece + 1] = ends[1] / unit;
            cubics[4 * piece + 2] = (3 * chord - (2 * ends[1] + ends[3]) / unit) / length;
            cubics[4 * piece + 3] = ((ends[1] + ends[3]) / unit - 2 * chord) / length / length;
        }

        return new Curve(knots, cubics, coefficients[1] / unit, coefficients[^1] / unit);
    }

    /// <summary>A block with this basis in place of its own, or with none for no pieces.</summary>
    internal static Block Place(Block block, int pieces)
    {
        if (block.IsInteraction)
        {
            return pieces == 0 ? block.WithTensor(null) : PlaceTensor(block, (int)Math.Sqrt(pieces));
        }

        // The seam of a cycle takes up more functions than a piece has.
        ReadOnlySpan<double> support = pieces == 0 ? [] : block.Support();
        return block.WithBasis(support.IsEmpty ? null : On(support, block.Period is null ? pieces : pieces + 2));
    }

    /// <summary>An interaction with so many pieces in each direction.</summary>
    internal static Block PlaceTensor(Block block, int pieces) =>
        block.WithTensor(TensorBasis.Of(Place(block.Margins[0], pieces), Place(block.Margins[1], pieces)));

    /// <summary>
    /// The same basis with its long pieces divided, so that each is about as long as even knots would make it, or less.
    /// </summary>
    internal HermiteBasis WithLongPiecesDivided()
    {
        IEnumerable<double> starts =
            from piece in knots.Zip(knots.Skip(1), (start, end) => (Start: start, Length: end - start))
            let parts = Math.Max(1, (int)Math.Round(piece.Length / unit))
            from part in Enumerable.Range(0, parts)
            select piece.Start + piece.Length * part / parts;
        return new HermiteBasis([.. starts, knots[^1]]);
    }

    // Counts the inner knots up to x, where a binary search would mispredict.
    private int PieceAt(double x)
    {
        var place = new Vector<double>(x);
        Vector<long> passed = Vector<long>.Zero;
        foreach (Vector<double> block in MemoryMarshal.Cast<double, Vector<double>>(innerKnots))
        {
            passed -= Vector.GreaterThanOrEqual(place, block);
        }

        return (int)Vector.Sum(passed);
    }

    // The distinct values strictly inside the range, ascending, of the rows or of a sample of them.
    private static double[] InnerValues(ReadOnlySpan<double> x, double low, double high)
    {
        double[] sample = new double[Math.Min(x.Length, SampleSize)];
        var random = new RandomSource(0);
        for (int i = 0; i < sample.Length; i++)
        {
            sample[i] = x[sample.Length == x.Length ? i : (int)(random.NextDouble() * x.Length)];
        }

        double gap = Resolution * (high - low), last = low;
        double[] inner = new double[sample.Length];
        int count = 0;
        foreach (int row in SortOrder.Of(sample))
        {
            if (sample[row] > last + gap && sample[row] < high - gap)
            {
                inner[count++] = last = sample[row];
            }
        }

        return inner[..count];
    }

    // On a piece of length h the integral is (3 a² + b²) / h, where a is the sum of the end slopes less twice the
    // chord's and b is their difference.
    private double[] Curvature()
    {
        double[] penalty = new double[Size * Size];
        for (int piece = 0; piece + 1 < knots.Length; piece++)
        {
            double h = (knots[piece + 1] - knots[piece]) / unit;
            double[] a = [2 / h, 1, -2 / h, 1], b = [0, -1, 0, 1];
            for (int i = 0; i < 4; i++)
            {
                Span<double> row = penalty.AsSpan((2 * piece + i) * Size + 2 * piece, 4);
                Vectors.AddScaled(row, 3 * a[i] / h, a);
                Vectors.AddScaled(row, b[i] / h, b);
            }
        }

        return penalty;
    }
}
