using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>
/// The regression that remains once a transition G is given: of the response on each scaled regressor x, and on G x.
/// The two stand side by side, so that a lower order uses the first few columns.
/// </summary>
internal sealed class TransitionRegression
{
    // A block of this many rows of every column stays in the cache.
    private const int BlockRows = 256;

    private readonly double[][] regressors;
    private readonly double[] response;

    // 1 if there is an intercept that has no partner G.
    private readonly int unpaired;

    public TransitionRegression(
        Sample sample, IReadOnlyList<Term> terms, int target, bool intercept, TransitionFitter fitter)
    {
        Sample = sample;
        Intercept = intercept;
        Terms = [.. terms.Select(term => ScaledColumn.Of(sample.Column(term), intercept && fitter.Centred))];
        Response = ScaledColumn.Of(sample.Response(target), intercept);
        regressors = [.. Terms.Select(term => term.ToArray())];
        regressors = intercept ? [Enumerable.Repeat(1.0, sample.Count).ToArray(), .. regressors] : regressors;
        response = Response.ToArray();
        unpaired = intercept && !fitter.InterceptMoves ? 1 : 0;
    }

    public Sample Sample { get; }

    public bool Intercept { get; }

    public ScaledColumn[] Terms { get; }

    public ScaledColumn Response { get; }

    /// <summary>The number of columns that the first few regressors make.</summary>
    public int Width(int size) => 2 * size - unpaired;

    /// <summary>The column of a regressor x.</summary>
    public int PlainColumn(int regressor) => Math.Max(0, Width(regressor));

    /// <summary>The column of G x, if there is one.</summary>
    public int? WeightedColumn(int regressor) => regressor < unpaired ? null : Width(regressor) + 1;

    /// <summary>The columns that the first few regressors make.</summary>
    public IEnumerable<ReadOnlyMemory<double>> Columns(ReadOnlyMemory<double> z, Transition transition, int size)
    {
        double[] weights = new double[z.Length];
        transition.Weigh(z.Span, weights);
        for (int j = 0; j < size; j++)
        {
            yield return regressors[j];
            if (WeightedColumn(j) is not null)
            {
                double[] weighted = new double[z.Length];
                Vectors.Multiply(regressors[j], weights, weighted);
                yield return weighted;
            }
        }
    }

    /// <summary>Factors the cross-products of the first few regressors.</summary>
    public TransitionSolution Solve(ReadOnlySpan<double> z, Transition transition, int size)
    {
        int width = Width(size), capacity = Math.Min(BlockRows, z.Length);
        double[] products = new double[width * width], withResponse = new double[width];
        double[] block = GC.AllocateUninitializedArray<double>(width * capacity), weights = new double[capacity];
        for (int start = 0; start < z.Length; start += capacity)
        {
            int rows = Math.Min(capacity, z.Length - start);
            transition.Weigh(z.Slice(start, rows), weights);
            for (int j = 0; j < size; j++)
            {
                ReadOnlySpan<double> x = regressors[j].AsSpan(start, rows);
                x.CopyTo(block.AsSpan(PlainColumn(j) * rows));
                if (WeightedColumn(j) is int weighted)
                {
                    Vectors.Multiply(x, weights, block.AsSpan(weighted * rows));
                }
            }

            for (int i = 0; i < width; i++)
            {
                ReadOnlySpan<double> column = block.AsSpan(i * rows, rows);
                withResponse[i] += Vectors.Dot(column, response.AsSpan(start));
                for (int j = 0; j <= i; j++)
                {
                    products[i * width + j] += Vectors.Dot(column, block.AsSpan(j * rows));
                }
            }
        }

        var factor = Cholesky.Of(products, width);
        factor.Forward(withResponse);
        return new TransitionSolution(factor, withResponse, Sample.Count);
    }
}

/// <summary>A factored regression of a response whose mean square is 1.</summary>
internal sealed record TransitionSolution(Cholesky Factor, double[] Projections, int Count)
{
    // Anything less is rounding, and exact fits must tie.
    private const double LeastShare = 1e-13;

    /// <summary>The share of the response's sum of squares that the first few columns leave.</summary>
    public double Unexplained(int width) =>
        Math.Max(LeastShare, 1 - Vectors.SumOfSquares(Projections.AsSpan(0, width)) / Count);

    public double[] Coefficients()
    {
        double[] coefficients = [.. Projections];
        Factor.Backward(coefficients);
        return coefficients;
    }
}
