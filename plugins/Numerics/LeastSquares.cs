using System.Buffers;

namespace ModelHost.Numerics;

/// <summary>
/// Ordinary least squares on fixed columns, for any number of responses. It solves the centred normal equations and
/// corrects the solution once from its residuals, which gives the accuracy of QR in a fraction of the time.
/// </summary>
public sealed class LeastSquares
{
    // A block of rows of every column stays in the first cache.
    private const int BlockRows = 512;

    // A term that explains a smaller share of a dependent column is there by rounding, and is not named.
    private const double LeastPartnerShare = 1e-8;

    private readonly IReadOnlyList<ReadOnlyMemory<double>> columns;
    private readonly double[] centres;
    private readonly double[] crossProducts;
    private readonly Cholesky factor;
    private readonly bool intercept;
    private readonly int count;
    private double[]? knownLeverages;

    /// <summary>Factors the columns.</summary>
    /// <param name="count">The number of rows.</param>
    /// <param name="columns">
    /// The regressors, without the constant. Those that earlier ones explain are left out.
    /// </param>
    /// <param name="intercept">Whether to fit a constant.</param>
    public LeastSquares(int count, IReadOnlyList<ReadOnlyMemory<double>> columns, bool intercept)
    {
        this.count = count;
        this.columns = columns;
        this.intercept = intercept;
        centres = [.. columns.Select(column => Centre(column.Span))];
        crossProducts = CrossProducts();
        factor = Cholesky.Of(crossProducts, columns.Count);
    }

    /// <summary>The number of coefficients that can be estimated, the intercept included.</summary>
    public int Rank => factor.Rank + (intercept ? 1 : 0);

    internal bool HasIntercept => intercept;

    /// <summary>Whether a column is left out, since the constant and earlier columns explain it.</summary>
    public bool IsDependent(int column) => factor.IsDependent(column);

    /// <summary>Says, for each column left out, that it is constant or which terms it is collinear with.</summary>
    public IEnumerable<string> DescribeDependent(IReadOnlyList<string> names)
    {
        int size = columns.Count;
        foreach (int column in Enumerable.Range(0, size).Where(IsDependent))
        {
            double[] weights = crossProducts.AsSpan(column * size, column).ToArray();
            factor.Solve(weights);
            double least = LeastPartnerShare * crossProducts[column * size + column];
            string[] partners =
            [
                .. Enumerable.Range(0, column)
                    .Where(other => weights[other] * weights[other] * crossProducts[other * size + other] > least)
                    .Select(other => names[other]),
            ];
            yield return partners.Length == 0
                ? $"{names[column]} is constant and was dropped"
                : $"{names[column]} is collinear with {string.Join(", ", partners)} and was dropped";
        }
    }

    /// <summary>Fits one response. A robust loss is minimised by iteratively reweighted least squares.</summary>
    public Regression Fit(ReadOnlySpan<double> y, Loss loss = Loss.Squared)
    {
        if (loss != Loss.Squared)
        {
            ReadOnlyMemory<double>[] used = [.. columns.Select((column, j) => IsDependent(j) ? Flat(j) : column)];
            return ReweightedRegression.Fit(loss, used, intercept ? centres : null, Rank, y);
        }

        int size = columns.Count;
        double level = Centre(y);
        double[] residuals = GC.AllocateUninitializedArray<double>(count);
        Vectors.Standardize(y, level, 1, residuals);

        double[] slopes = new double[size];
        for (int pass = 0; pass < 2; pass++)
        {
            double[] change = new double[size];
            ForEachBlock((column, start, values) => change[column] += Vectors.Dot(values, residuals.AsSpan(start)));
            factor.Solve(change);
            ForEachBlock((column, start, values) =>
                Vectors.AddScaled(residuals.AsSpan(start, values.Length), -change[column], values));
            Vectors.AddScaled(slopes, 1, change);
        }

        double variance = Vectors.SumOfSquares(residuals) / Math.Max(1, count - Rank);
        return new Regression(level - Vectors.Dot(centres, slopes), slopes, residuals, variance);
    }

    /// <summary>
    /// The effects of a fit by squares: the square of each is what its column explains beyond those before it. So
    /// leaving out the last columns raises the residual sum of squares by the sum of their squared effects.
    /// </summary>
    public double[] Effects(Regression fit)
    {
        double[] effects = new double[columns.Count];
        for (int later = 0; later < effects.Length; later++)
        {
            for (int column = 0; column <= later; column++)
            {
                effects[column] += factor[later, column] * fit.Slopes[later];
            }
        }

        return effects;
    }

    /// <summary>The classical standard errors for an error variance: of the intercept, and of each slope.</summary>
    public (double Intercept, double[] Slopes) StandardErrors(double variance)
    {
        int size = columns.Count;
        double[] inverse = factor.Inverse();
        double[] whitened = [.. centres];
        factor.Forward(whitened);
        return (
            intercept ? Math.Sqrt(variance * (1.0 / count + Vectors.SumOfSquares(whitened))) : 0,
            [.. Enumerable.Range(0, size).Select(column => Math.Sqrt(variance * inverse[column * size + column]))]);
    }

    /// <summary>
    /// The standard errors of a fit that hold when the noise changes in variance: of the intercept, and of each slope.
    /// </summary>
    /// <param name="fit">A fit to these columns.</param>
    /// <param name="mayBeCorrelated">Whether to allow for noise that is correlated from row to row, too.</param>
    public (RobustError Intercept, RobustError[] Slopes) RobustErrors(Regression fit, bool mayBeCorrelated)
    {
        Sandwich sandwich = SandwichOf(fit.PseudoResiduals, mayBeCorrelated);
        double[][] contrasts = [.. Enumerable.Range(0, columns.Count + 1).Select(Contrast)];
        Sandwich.WeightedSum[] sums = Array.ConvertAll(contrasts, _ => sandwich.Start());
        ForEachWeights(contrasts, (estimate, start, weights) => sums[estimate].Add(start, weights));
        return (sums[0].Error(), [.. sums.Skip(1).Select(sum => sum.Error())]);
    }

    internal Sandwich SandwichOf(ReadOnlySpan<double> residuals, bool mayBeCorrelated) =>
        new(residuals, Leverage, mayBeCorrelated);

    /// <summary>The multiples of the intercept and of each slope that pick one of them: 0 is the intercept.</summary>
    internal double[] Contrast(int coefficient) =>
        [.. Enumerable.Range(0, columns.Count + 1).Select(other => other == coefficient ? 1.0 : 0)];

    /// <summary>The weight of each row's response in a sum of multiples of the intercept and of each slope.</summary>
    internal double[] Weights(double[] contrast)
    {
        double[] weights = new double[count];
        ForEachWeights([contrast], (_, start, values) => values.CopyTo(weights.AsSpan(start)));
        return weights;
    }

    internal double Leverage(int row) => (knownLeverages ??= Leverages())[row] + (intercept ? 1.0 / count : 0);

    /// <summary>Each row's leverage, without the constant's part.</summary>
    internal double[] Leverages()
    {
        double[] leverages = new double[count];
        ForEachOrthonormal((_, start, values) =>
        {
            for (int i = 0; i < values.Length; i++)
            {
                leverages[start + i] += values[i] * values[i];
            }
        });
        return leverages;
    }

    /// <summary>
    /// Visits each column less what the earlier ones explain, scaled to length 1, a block of rows at a time. The
    /// visitor gets the column, the block's first row, and the values. A dependent column is 0.
    /// </summary>
    internal void ForEachOrthonormal(Action<int, int, ReadOnlySpan<double>> visit)
    {
        double[] whitened = new double[columns.Count * Math.Min(BlockRows, count)];
        ForEachBlock((column, start, values) =>
        {
            Span<double> own = whitened.AsSpan(column * values.Length, values.Length);
            values.CopyTo(own);
            for (int other = 0; other < column; other++)
            {
                Vectors.AddScaled(own, -factor[column, other], whitened.AsSpan(other * own.Length, own.Length));
            }

            Vectors.Standardize(own, 0, IsDependent(column) ? 0 : 1 / factor[column, column], own);
            visit(column, start, own);
        });
    }

    // Visits the weights of each contrast, a block of rows at a time.
    private void ForEachWeights(double[][] contrasts, Action<int, int, ReadOnlySpan<double>> visit)
    {
        double[][] multiples = Array.ConvertAll(contrasts, contrast => contrast[1..]);
        foreach ((double[] own, double[] contrast) in multiples.Zip(contrasts))
        {
            Vectors.AddScaled(own, -contrast[0], centres);
            factor.Solve(own);
        }

        int capacity = Math.Min(BlockRows, count);
        double[] centred = new double[columns.Count * capacity], buffer = new double[capacity];
        for (int start = 0; start < count; start += capacity)
        {
            Span<double> weights = buffer.AsSpan(0, Math.Min(capacity, count - start));
            for (int j = 0; j < columns.Count; j++)
            {
                Vectors.Standardize(
                    columns[j].Span.Slice(start, weights.Length), centres[j], 1, centred.AsSpan(j * capacity));
            }

            for (int estimate = 0; estimate < contrasts.Length; estimate++)
            {
                weights.Fill(intercept ? contrasts[estimate][0] / count : 0);
                for (int j = 0; j < columns.Count; j++)
                {
                    Vectors.AddScaled(weights, multiples[estimate][j], centred.AsSpan(j * capacity, weights.Length));
                }

                visit(estimate, start, weights);
            }
        }
    }

    private double[] Flat(int column) => [.. Enumerable.Repeat(centres[column], count)];

    private double Centre(ReadOnlySpan<double> values) => intercept ? Vectors.Centre(values) : 0;

    private double[] CrossProducts()
    {
        int size = columns.Count;
        double[] products = new double[size * size];
        double[] earlier = ArrayPool<double>.Shared.Rent(size * Math.Min(BlockRows, count));
        ForEachBlock((column, _, values) =>
        {
            values.CopyTo(earlier.AsSpan(column * values.Length));
            for (int other = 0; other <= column; other++)
            {
                products[column * size + other] += Vectors.Dot(values, earlier.AsSpan(other * values.Length));
            }
        });
        ArrayPool<double>.Shared.Return(earlier);
        return products;
    }

    // Visits the centred columns a cache-sized block of rows at a time.
    private void ForEachBlock(Action<int, int, ReadOnlySpan<double>> visit)
    {
        Span<double> buffer = stackalloc double[BlockRows];
        for (int start = 0; start < count; start += BlockRows)
        {
            Span<double> values = buffer[..Math.Min(BlockRows, count - start)];
            for (int column = 0; column < columns.Count; column++)
            {
                Vectors.Standardize(columns[column].Span.Slice(start, values.Length), centres[column], 1, values);
                visit(column, start, values);
            }
        }
    }
}
