namespace ModelHost.Numerics;

/// <summary>
/// The regression of some responses on a sum of blocks, each with a penalty of its own. It reads the data once, for
/// their cross-products; every fit after that costs the same for any number of rows. It is immutable.
/// </summary>
public sealed class PenalizedRegression
{
    // Each block's lambda depends little on the others', so a few cycles are usual. This ends a tie that alternates.
    private const int MaxCycles = 30;

    // Below this share of the response's sum of squares, a residual sum of squares from cross-products is rounding.
    private const double Resolution = 1e-13;

    private readonly double[] rawProducts;
    private double[]? unweightedProducts;

    /// <summary>Reads the data.</summary>
    /// <param name="blocks">The summands. A column that earlier ones explain gets the coefficient 0.</param>
    /// <param name="responses">One or more responses, on the same rows as the blocks.</param>
    /// <param name="intercept">Whether to fit a constant. Without one, a plain curve has a level of its own.</param>
    /// <param name="workers">Threads for the pass over the data.</param>
    public PenalizedRegression(
        IReadOnlyList<Block> blocks, IReadOnlyList<ReadOnlyMemory<double>> responses, bool intercept, Workers workers)
        : this(blocks, responses, intercept, workers, rootWeights: default)
    {
    }

    /// <summary>A weighted regression, whose curves are centred on their weighted means.</summary>
    internal PenalizedRegression(
        IReadOnlyList<Block> blocks,
        IReadOnlyList<ReadOnlyMemory<double>> responses,
        bool intercept,
        Workers workers,
        ReadOnlyMemory<double> rootWeights)
    {
        Blocks = blocks;
        Responses = responses;
        HasIntercept = intercept;
        Workers = workers;
        RootWeights = rootWeights;
        Raw = new RawDesign(blocks, responses, intercept);
        rawProducts = Raw.CrossProducts(workers, rootWeights);

        if (intercept)
        {
            Columns.Add(ReducedColumn.Raw(Shape.Constant, RawDesign.Ones, rawProducts, Raw.Size));
        }

        Layout = new BlockColumns[blocks.Count];
        for (int j = 0; j < blocks.Count; j++)
        {
            Layout[j] = new BlockColumns(blocks[j], Raw.Places[j], Columns.Count, intercept, rawProducts, Raw.Size);
            Columns.AddRange(Layout[j].Columns);
        }

        Products = Combine(rawProducts);
    }

    private PenalizedRegression(PenalizedRegression other, ReadOnlyMemory<double> response)
    {
        (Blocks, HasIntercept, Workers) = (other.Blocks, other.HasIntercept, other.Workers);
        (RootWeights, Layout, Columns, Products) = (other.RootWeights, other.Layout, other.Columns, other.Products);
        Responses = [response];
        Raw = new RawDesign(Blocks, [.. other.Responses.Select(_ => response)], HasIntercept);
        rawProducts = Raw.CrossProducts(Workers, RootWeights);
    }

    /// <summary>The summands.</summary>
    public IReadOnlyList<Block> Blocks { get; }

    /// <summary>The number of rows.</summary>
    internal int Count => Raw.Count;

    internal IReadOnlyList<ReadOnlyMemory<double>> Responses { get; }

    internal bool HasIntercept { get; }

    internal Workers Workers { get; }

    /// <summary>The square root of each row's weight, or empty for equal weights.</summary>
    internal ReadOnlyMemory<double> RootWeights { get; }

    internal RawDesign Raw { get; }

    internal BlockColumns[] Layout { get; }

    internal List<ReducedColumn> Columns { get; } = [];

    /// <summary>The cross-products of <see cref="Columns"/>, row by row.</summary>
    internal double[] Products { get; }

    /// <summary>Fits one response with a given setting for each block.</summary>
    public PenalizedFit Solve(int response, IReadOnlyList<Setting> settings) => new(this, response, [.. settings]);

    /// <summary>
    /// Fits one response, letting a criterion choose each block's shape and lambda in turn until none improves. No
    /// block is dropped, and one whose basis fixes lambda is a curve with that lambda.
    /// </summary>
    /// <param name="response">Which response.</param>
    /// <param name="smoothing">A selector, or else REML.</param>
    /// <param name="start">Settings to start from, in place of linear ones. Blocks dropped there stay out.</param>
    public PenalizedFit Select(int response, SmoothingCriterion smoothing, IReadOnlyList<Setting>? start = null) =>
        Select(response, smoothing, start, free: null);

    /// <summary>The same, but if some blocks are named as free, the others keep the settings they start with.</summary>
    internal PenalizedFit Select(int response, SmoothingCriterion smoothing, IReadOnlyList<Setting>? start, int[]? free)
    {
        var settings = new Setting[Blocks.Count];
        for (int j = 0; j < settings.Length; j++)
        {
            Setting given = start?[j] ?? new Setting(Blocks[j].LinearShape);
            settings[j] = given.Shape != Shape.Dropped && Blocks[j].Lambda is { } lambda
                ? new Setting(Shape.Curve, lambda)
                : given;
        }

        var criterion = new Criterion(smoothing, Count);
        PenalizedFit fit = Solve(response, settings);
        for (int step = 0, settled = 0; settled < settings.Length && step < MaxCycles * settings.Length; step++)
        {
            Workers.Cancellation.ThrowIfCancellationRequested();
            int j = step % settings.Length;
            settled++;
            bool hasChoice = Layout[j].Richest > Blocks[j].LinearShape && Blocks[j].Lambda is null;
            if (!hasChoice || settings[j].Shape == Shape.Dropped || free?.Contains(j) is false)
            {
                continue;
            }

            Trial best = new BlockProfile(fit, j).Best(criterion, mayDrop: false);
            if (criterion.Prefers(best, fit.ResidualSumOfSquares, fit.DegreesOfFreedom))
            {
                fit = fit.With(j, best.Setting);
                settled = 1;
            }
        }

        return fit;
    }

    /// <summary>The setting in which a block, were it alone, would have about these degrees of freedom.</summary>
    /// <param name="block">Which block.</param>
    /// <param name="degreesOfFreedom">Beyond the intercept, so that a linear term has 1 and a dropped one 0.</param>
    public Setting SettingFor(int block, double degreesOfFreedom)
    {
        BlockColumns own = Layout[block];
        if (degreesOfFreedom <= own.CountFor(Shape.Line) || own.Richest != Shape.Curve)
        {
            bool isLinear = degreesOfFreedom <= 1 || Blocks[block].Argument.IsEmpty;
            return new Setting(
                degreesOfFreedom <= 0 ? Shape.Dropped : isLinear ? Blocks[block].LinearShape : Shape.Line);
        }

        if (own.GreatestRoughness == 0)
        {
            return new Setting(Shape.Curve);
        }

        // Bisection to 1%, between lambdas at which every column is within 0.1% of its limit.
        double low = 1e-3 / own.GreatestRoughness, high = 1e3 / own.LeastRoughness;
        while (high > 1.01 * low)
        {
            double lambda = Math.Sqrt(low) * Math.Sqrt(high);
            double trace = DegreesOfFreedomAlone(block, new Setting(Shape.Curve, lambda));
            (low, high) = trace > degreesOfFreedom ? (lambda, high) : (low, lambda);
        }

        return new Setting(Shape.Curve, low);
    }

    /// <summary>The regression of another response on the same columns, which reads the data again.</summary>
    internal PenalizedRegression For(ReadOnlyMemory<double> response) => new(this, response);

    /// <summary>The inverse of <see cref="SettingFor"/>.</summary>
    internal double DegreesOfFreedomAlone(int block, Setting setting)
    {
        BlockColumns own = Layout[block];
        double trace = 0;
        for (int i = own.CountFor(setting.Shape) - 1; i >= 0; i--)
        {
            trace += 1 / (1 + setting.Smoothing * own.Columns[i].RoughnessAt(setting.Tilt));
        }

        return trace;
    }

    /// <summary>The plain mean of a column, beside an intercept. Under weights this reads the data again.</summary>
    internal double MeanOf(int column) => RootWeights.IsEmpty
        ? Products[column] * Columns[0].Weights[0]
        : Columns[column].Times(unweightedProducts ??= Raw.CrossProducts(Workers)) / Count;

    /// <summary>The sum of squares of a response: about its mean, if there is an intercept.</summary>
    internal double TotalSumOfSquares(int response) => rawProducts[Raw.PlaceOfResponse(response) * (Raw.Size + 1)];

    /// <summary>Raises a sum of squares that is only rounding to one floor, so that exact fits tie.</summary>
    internal double Resolved(int response, double sumOfSquares) =>
        Math.Max(sumOfSquares, Resolution * TotalSumOfSquares(response));

    internal double ProductWithResponse(int column, int response) =>
        Columns[column].Times(rawProducts.AsSpan(Raw.PlaceOfResponse(response) * Raw.Size));

    /// <summary>Turns cross-products of the raw columns into those of <see cref="Columns"/>.</summary>
    internal double[] Combine(double[] raw)
    {
        int size = Columns.Count;
        double[] products = new double[size * size];
        double[] withRaw = new double[Raw.Size];
        for (int i = 0; i < size; i++)
        {
            ReducedColumn column = Columns[i];
            Array.Clear(withRaw);
            for (int k = 0; k < column.Weights.Length; k++)
            {
                Vectors.AddScaled(withRaw, column.Weights[k], raw.AsSpan((column.Place + k) * Raw.Size, Raw.Size));
            }

            for (int j = 0; j <= i; j++)
            {
                products[i * size + j] = products[j * size + i] = Columns[j].Times(withRaw);
            }
        }

        return products;
    }
}
