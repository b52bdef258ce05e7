using System.Buffers;

namespace ModelHost.Numerics;

/// <summary>
/// The basis of an interaction: every product of a function of x and a function of z (Wood 2006). Function a of x times
/// function b of z is at the position a <c>Z.Basis.Size</c> + b.
/// </summary>
internal sealed record TensorBasis(TensorMargin X, TensorMargin Z)
{
    public int Size => X.Basis.Size * Z.Basis.Size;

    /// <param name="x">A plain curve with its basis.</param>
    /// <param name="z">Another.</param>
    public static TensorBasis Of(Block x, Block z) => new(TensorMargin.Of(x), TensorMargin.Of(z));

    /// <summary>
    /// The products of the margins' directions, which have no part that depends on x or z alone. Each keeps the
    /// roughness of both factors, so the penalty is diagonal whatever the two lambdas are.
    /// </summary>
    public IEnumerable<ReducedColumn> Columns(int place) =>
        from a in X.Directions
        from b in Z.Directions
        select new ReducedColumn(Shape.Curve, place, Outer(a.Weights, b.Weights), a.Roughness / Z.Rows)
        {
            SecondRoughness = b.Roughness / X.Rows,
        };

    /// <summary>
    /// Evaluates some rows. Each function of x that is not 0 in a row has a band, which is the band of z times it.
    /// </summary>
    public void Evaluate(ReadOnlySpan<double> x, ReadOnlySpan<double> z, ReadOnlySpan<Band> bands)
    {
        int across = Z.Basis.Width, down = X.Basis.Width, stride = Z.Basis.Size;
        Span<int> firstOfX = stackalloc int[x.Length];
        double[] ofX = ArrayPool<double>.Shared.Rent(x.Length * down);
        X.Basis.Evaluate(x, firstOfX, ofX.AsSpan(0, x.Length * down));

        // The first band holds z's own values until the others have read them.
        Span<int> firstOfZ = bands[0].First.AsSpan(0, x.Length);
        Span<double> ofZ = bands[0].Values.AsSpan(0, x.Length * across);
        Z.Basis.Evaluate(z, firstOfZ, ofZ);
        for (int a = down - 1; a >= 0; a--)
        {
            (int[] first, double[] values) = (bands[a].First, bands[a].Values);
            for (int row = 0; row < x.Length; row++)
            {
                first[row] = (firstOfX[row] + a) * stride + firstOfZ[row];
                double factor = ofX[row * down + a];
                for (int at = row * across; at < (row + 1) * across; at++)
                {
                    values[at] = factor * ofZ[at];
                }
            }
        }

        ArrayPool<double>.Shared.Return(ofX);
    }

    /// <summary>The function with these <see cref="Size"/> coefficients.</summary>
    public Interaction ToInteraction(ReadOnlySpan<double> coefficients)
    {
        Curve[] ofX = new Curve[X.Basis.Size], ofZ = new Curve[X.Basis.Size];
        for (int a = 0; a < ofX.Length; a++)
        {
            double[] unit = new double[ofX.Length];
            unit[a] = 1;
            ofX[a] = X.Basis.ToCurve(unit);
            ofZ[a] = Z.Basis.ToCurve(coefficients.Slice(a * Z.Basis.Size, Z.Basis.Size));
        }

        return new Interaction(0, ofX, ofZ);
    }

    private static double[] Outer(double[] left, double[] right)
    {
        double[] products = new double[left.Length * right.Length];
        for (int a = 0; a < left.Length; a++)
        {
            Vectors.AddScaled(products.AsSpan(a * right.Length, right.Length), left[a], right);
        }

        return products;
    }
}

/// <summary>One variable's part of a <see cref="TensorBasis"/>.</summary>
/// <param name="Basis">Its functions.</param>
/// <param name="Directions">Combinations of them with mean zero and a diagonal penalty, the line among them.</param>
/// <param name="Rows">The number of rows on which each direction has length 1.</param>
internal sealed record TensorMargin(PenalizedBasis Basis, IReadOnlyList<ReducedColumn> Directions, int Rows)
{
    // The directions only tell an interaction apart from its margins, for which a sample of the rows serves as well.
    private const int MostRows = 8192;

    public static TensorMargin Of(Block curve)
    {
        int[] rows = Thinning.Positions(curve.Argument.Length, MostRows, new RandomSource(0));
        double[] x = new double[rows.Length];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = curve.Argument.Span[rows[i]];
        }

        var raw = new RawDesign([Block.Smooth(x, curve.Basis)], [x], intercept: true);
        double[] products = raw.CrossProducts(Workers.Serial);
        ReducedColumn[] directions =
            [.. BlockColumns.Directions(curve, raw.Places[0], products, raw.Size, withLine: true)];
        return new TensorMargin(curve.Basis!, directions, raw.Count);
    }
}
