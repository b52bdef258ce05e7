namespace ModelHost.Numerics;

/// <summary>A column of unit length that combines neighbouring raw ones.</summary>
/// <param name="Shape">The simplest shape that uses it.</param>
/// <param name="Place">The position of the first raw column.</param>
/// <param name="Weights">The weight of each raw column.</param>
/// <param name="Roughness">The penalty on a coefficient of 1, before lambda.</param>
internal sealed record ReducedColumn(Shape Shape, int Place, double[] Weights, double Roughness)
{
    /// <summary>In an interaction, the roughness along z. <see cref="Roughness"/> is that along x.</summary>
    public double SecondRoughness { get; init; }

    /// <summary>The roughness at a <see cref="Setting.Tilt"/>.</summary>
    public double RoughnessAt(int tilt) =>
        tilt == 0 ? Roughness + SecondRoughness : Math.ScaleB(Roughness, tilt) + Math.ScaleB(SecondRoughness, -tilt);

    /// <summary>One raw column, scaled by its length.</summary>
    public static ReducedColumn Raw(Shape shape, int place, double[] rawProducts, int rawSize)
    {
        double squares = rawProducts[place * rawSize + place];
        return new ReducedColumn(shape, place, [squares > 0 ? 1 / Math.Sqrt(squares) : 0], 0);
    }

    /// <summary>This column's product with anything whose products with the raw columns are given.</summary>
    public double Times(ReadOnlySpan<double> rawProducts) => Vectors.Dot(Weights, rawProducts[Place..]);
}

/// <summary>
/// A block in the form in which it is solved: its constant, its line, and then nonlinear columns that are orthogonal to
/// both and have a diagonal penalty. Each shape uses the first few columns.
/// </summary>
internal sealed class BlockColumns
{
    // A smaller share is rounding: the direction is unpenalised.
    private const double LeastPenaltyShare = 1e-14;

    // With a smaller share the data do not see the direction, and its coefficient is 0 at any lambda.
    private const double LeastDataShare = 1e-9;

    public BlockColumns(Block block, BlockPlaces places, int start, bool intercept, double[] rawProducts, int rawSize)
    {
        Start = start;
        if (!block.Multiplier.IsEmpty)
        {
            Columns.Add(ReducedColumn.Raw(Shape.Constant, places.Constant, rawProducts, rawSize));
        }

        if (block.HasLine)
        {
            Columns.Add(ReducedColumn.Raw(Shape.Line, places.Line, rawProducts, rawSize));
        }

        // With no intercept to hold it, a curve's level is its own.
        if (block.Basis is not null && !intercept && block.Multiplier.IsEmpty)
        {
            Columns.Add(ReducedColumn.Raw(Shape.Curve, RawDesign.Ones, rawProducts, rawSize));
        }

        Columns.AddRange(
            block.Tensor is { } tensor ? OfUnitLength(tensor, places.Basis, rawProducts, rawSize)
            : block.Basis is not null ? Directions(block, places, rawProducts, rawSize, withLine: false)
            : []);
        (LeastRoughness, GreatestRoughness) = RoughnessRange(tilt: 0);
    }

    /// <summary>The position of the first column among those of all blocks.</summary>
    public int Start { get; }

    public List<ReducedColumn> Columns { get; } = [];

    /// <summary>The least positive roughness of a column, or 0 if none is penalised.</summary>
    public double LeastRoughness { get; }

    public double GreatestRoughness { get; }

    /// <summary>The richest shape that has a column of its own.</summary>
    public Shape Richest => Columns.Count > 0 ? Columns[^1].Shape : Shape.Dropped;

    /// <summary>The least positive roughness and the greatest, at a <see cref="Setting.Tilt"/>.</summary>
    public (double Least, double Greatest) RoughnessRange(int tilt)
    {
        double least = 0, greatest = 0;
        foreach (ReducedColumn column in Columns)
        {
            if (column.RoughnessAt(tilt) is > 0 and double roughness)
            {
                (least, greatest) = (least > 0 ? Math.Min(least, roughness) : roughness, Math.Max(greatest, roughness));
            }
        }

        return (least, greatest);
    }

    /// <summary>How many columns a shape uses.</summary>
    public int CountFor(Shape shape)
    {
        int count = 0;
        while (count < Columns.Count && Columns[count].Shape <= shape)
        {
            count++;
        }

        return count;
    }

    /// <summary>The columns of a curve's basis beyond its constant, with or without its line.</summary>
    public static IEnumerable<ReducedColumn> Directions(
        Block block, BlockPlaces places, double[] rawProducts, int rawSize, bool withLine)
    {
        PenalizedBasis basis = block.Basis!;
        int size = basis.Size;
        double[] WithBasis(int place) => rawProducts.AsSpan(place * rawSize + places.Basis, size).ToArray();

        double[] products = new double[size * size];
        double[] penalty = basis.Penalty.ToArray();
        double dataTrace = 0, penaltyTrace = 0;
        for (int i = 0; i < size; i++)
        {
            WithBasis(places.Basis + i).CopyTo(products, i * size);
            dataTrace += products[i * size + i];
            penaltyTrace += penalty[i * size + i];
        }

        double balance = penaltyTrace > 0 ? dataTrace / penaltyTrace : 1;
        Vectors.Standardize(penalty, 0, balance, penalty);
        var spectrum = Spectrum.OfShares(
            products,
            penalty,
            size,
            withLine || !block.HasLine
                ? [WithBasis(places.Constant)]
                : [WithBasis(places.Constant), WithBasis(places.Line)],
            block.Period is null ? [] : Seam.Constraints(basis));
        for (int i = 0; i < size; i++)
        {
            double share = spectrum.Penalties[i];
            if (1 - share < LeastDataShare)
            {
                continue;
            }

            double[] weights = new double[size];
            Vectors.AddScaled(weights, 1 / Math.Sqrt(1 - share), spectrum.Direction(i));
            double roughness = share < LeastPenaltyShare ? 0 : share / (1 - share) / balance;
            yield return new ReducedColumn(Shape.Curve, places.Basis, weights, roughness);
        }
    }

    private static IEnumerable<ReducedColumn> OfUnitLength(
        TensorBasis tensor, int place, double[] rawProducts, int rawSize)
    {
        foreach (ReducedColumn column in tensor.Columns(place))
        {
            double squares = 0;
            for (int k = 0; k < column.Weights.Length; k++)
            {
                squares += column.Weights[k] * column.Times(rawProducts.AsSpan((place + k) * rawSize));
            }

            // Were x and z independent, this would be 1.
            if (squares * tensor.X.Rows >= LeastDataShare)
            {
                Vectors.Standardize(column.Weights, 0, 1 / Math.Sqrt(squares), column.Weights);
                yield return column with
                {
                    Roughness = column.Roughness / squares,
                    SecondRoughness = column.SecondRoughness / squares,
                };
            }
        }
    }
}
