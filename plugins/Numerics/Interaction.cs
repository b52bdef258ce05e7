using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ModelHost.Numerics;

/// <summary>
/// What a surface has beyond the sum of two curves: a level, plus products of a curve of x and a curve of z. It is held
/// level beyond the range of either, where a product of two slopes would soon run away.
/// </summary>
internal sealed record Interaction(double Level, IReadOnlyList<Curve> OfX, IReadOnlyList<Curve> OfZ)
{
    private readonly Lazy<Patches> patches = new(() => new Patches(OfX, OfZ));

    /// <summary>Adds the value at each x and z.</summary>
    public void AddTo(ReadOnlySpan<double> x, ReadOnlySpan<double> z, Span<double> values)
    {
        Vectors.Standardize(values, -Level, 1, values);
        if (OfX.Count > 0)
        {
            patches.Value.AddTo(x, z, values);
        }
    }

    /// <summary>The sum of the products, multiplied out into one bicubic for each cell between the knots.</summary>
    private sealed class Patches
    {
        private readonly double[] xKnots;
        private readonly double[] zKnots;

        // Per cell and power of x, the coefficients of the four powers of z.
        private readonly Vector256<double>[] cubics;

        public Patches(IReadOnlyList<Curve> ofX, IReadOnlyList<Curve> ofZ)
        {
            (xKnots, zKnots) = (KnotsOf(ofX), KnotsOf(ofZ));
            cubics = new Vector256<double>[4 * (xKnots.Length - 1) * (zKnots.Length - 1)];
            foreach ((Curve left, Curve right) in ofX.Zip(ofZ))
            {
                double[][] alongZ = Pieces(right, zKnots);
                int at = 0;
                foreach (double[] alongX in Pieces(left, xKnots))
                {
                    foreach (double[] cubic in alongZ)
                    {
                        Array.ForEach(alongX, coefficient => cubics[at++] += coefficient * Vector256.Create(cubic));
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddTo(ReadOnlySpan<double> x, ReadOnlySpan<double> z, Span<double> values)
        {
            for (int row = 0; row < values.Length; row++)
            {
                ((int i, double s), (int k, double t)) = (Locate(xKnots, x[row]), Locate(zKnots, z[row]));
                ReadOnlySpan<Vector256<double>> c = cubics.AsSpan(4 * (i * (zKnots.Length - 1) + k), 4);
                Vector256<double> inZ = c[0] + s * (c[1] + s * (c[2] + s * c[3]));
                values[row] += inZ[0] + t * (inZ[1] + t * (inZ[2] + t * inZ[3]));
            }
        }

        private static double[] KnotsOf(IReadOnlyList<Curve> curves)
        {
            double[] knots = [.. new HashSet<double>(curves.SelectMany(curve => curve.Knots.ToArray()))];
            SortOrder.Sort(knots);
            return knots;
        }

        // The curve's cubic on each piece between the knots, which include its own, about that piece's left end.
        private static double[][] Pieces(Curve curve, double[] knots)
        {
            double[][] pieces = new double[knots.Length - 1][];
            for (int i = 0; i < pieces.Length; i++)
            {
                (int own, double h) = Locate(curve.Knots.Span, knots[i]);
                ReadOnlySpan<double> c = curve.Coefficients.Span.Slice(4 * own, 4);
                pieces[i] = [curve.Evaluate(knots[i]), curve.Slope(knots[i]), c[2] + 3 * h * c[3], c[3]];
            }

            return pieces;
        }

        // The piece of a value that is held within the knots, and its distance from that piece's left end. There are
        // few knots, and counting them does not mispredict.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static (int Piece, double Distance) Locate(ReadOnlySpan<double> knots, double value)
        {
            double held = value < knots[0] ? knots[0] : value > knots[^1] ? knots[^1] : value;
            int piece = 0;
            foreach (double knot in knots[1..^1])
            {
                piece += knot <= held ? 1 : 0;
            }

            return (piece, held - knots[piece]);
        }
    }
}
