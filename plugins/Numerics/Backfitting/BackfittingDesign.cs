namespace ModelHost.Numerics;

/// <summary>A column of length 1 whose values are (raw - centre) scale.</summary>
internal sealed record UnitColumn(double[] Values, double Centre, double Scale)
{
    public static UnitColumn Of(ReadOnlySpan<double> raw, double centre, ReadOnlySpan<double> multiplier = default)
    {
        double[] values = GC.AllocateUninitializedArray<double>(raw.Length);
        Vectors.Standardize(raw, centre, 1, values);
        Vectors.Multiply(multiplier, values, values);
        double squares = Vectors.SumOfSquares(values), scale = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
        Vectors.Standardize(values, 0, scale, values);
        return new UnitColumn(values, centre, scale);
    }
}

/// <summary>
/// What backfitting prepares once, for every response and every subset of the blocks: a smoother per block, and the
/// linear columns. Those are the constant, and then each block's m and m x, as far as it has them.
/// </summary>
internal sealed class BackfittingDesign
{
    /// <summary>The position of the constant column.</summary>
    public const int Constant = 0;

    // Each thread that runs a smoother holds some twenty columns, which on more rows would outweigh the fit itself.
    private const int MostSharedRows = 250_000;

    private readonly int[] starts;
    private readonly double[] products;

    /// <param name="model">The blocks and the smoother.</param>
    /// <param name="earlier">A design whose work is kept for the blocks that are the same, on the same weights.</param>
    public BackfittingDesign(AdditiveModel model, BackfittingDesign? earlier = null)
    {
        Blocks = model.Blocks;
        HasIntercept = model.HasIntercept;
        Workers = model.Context.Workers;
        RootWeights = model.RootWeights;
        starts = new int[Blocks.Count + 1];
        starts[0] = Constant + 1;
        for (int j = 0; j < Blocks.Count; j++)
        {
            starts[j + 1] = starts[j] + (Blocks[j].Multiplier.IsEmpty || Blocks[j].Argument.IsEmpty ? 1 : 2);
        }

        Columns = new UnitColumn[starts[^1]];
        Columns[Constant] = earlier?.Columns[Constant]
            ?? (RootWeights.IsEmpty ? Ones(model.Observed.Length) : UnitColumn.Of(RootWeights.Span, 0));
        Smoothers = new IBlockSmoother?[Blocks.Count];
        Workers.For(Blocks.Count, j =>
        {
            if (earlier?.Blocks[j] == Blocks[j])
            {
                Array.Copy(earlier.Columns, earlier.starts[j], Columns, starts[j], starts[j + 1] - starts[j]);
                Smoothers[j] = earlier.Smoothers[j];
                return;
            }

            ReadOnlyMemory<double> m = RootWeights.IsEmpty ? Blocks[j].Multiplier
                : Blocks[j].Multiplier.IsEmpty ? RootWeights
                : RowWeights.Apply(RootWeights.Span, Blocks[j].Multiplier.Span);
            AddColumns(j, m.Span);
            Smoothers[j] = Bind(Blocks[j], model, m, Columns[LineOf(j)].Values);
        });

        products = new double[Columns.Length * Columns.Length];
        for (int a = 0; a < Columns.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                products[a * Columns.Length + b] = Vectors.Dot(Columns[a].Values, Columns[b].Values);
            }
        }
    }

    public IReadOnlyList<Block> Blocks { get; }

    public bool HasIntercept { get; }

    public Workers Workers { get; }

    /// <inheritdoc cref="AdditiveModel.RootWeights"/>
    public ReadOnlyMemory<double> RootWeights { get; }

    /// <summary>The threads that may run the smoother at once.</summary>
    public Workers SmoothingWorkers =>
        Columns[Constant].Values.Length <= MostSharedRows ? Workers : new(1, Workers.Cancellation);

    public UnitColumn[] Columns { get; }

    /// <summary>Null for a block that cannot be a curve.</summary>
    public IBlockSmoother?[] Smoothers { get; }

    public double Product(int a, int b) => products[Math.Max(a, b) * Columns.Length + Math.Min(a, b)];

    /// <summary>The columns that a block has in some shape. A curve has those of its line.</summary>
    public (int Start, int End) ColumnsOf(int block, Shape shape) => shape switch
    {
        Shape.Dropped => (starts[block], starts[block]),
        Shape.Constant => (starts[block], starts[block] + 1),
        _ => (starts[block], starts[block + 1]),
    };

    /// <summary>The position of a block's last column, which is m x if it has an argument.</summary>
    public int LineOf(int block) => starts[block + 1] - 1;

    /// <summary>
    /// Whether a block is a curve with no multiplier, whose smooth therefore carries the model's level.
    /// </summary>
    public bool IsPlainCurve(int block, Setting setting) =>
        setting.Shape == Shape.Curve && Blocks[block].Multiplier.IsEmpty;

    private static UnitColumn Ones(int count)
    {
        double[] values = GC.AllocateUninitializedArray<double>(count);
        Array.Fill(values, 1 / Math.Sqrt(count));
        return new UnitColumn(values, 0, values[0]);
    }

    private static IBlockSmoother? Bind(Block block, AdditiveModel model, ReadOnlyMemory<double> m, double[] line) =>
        !block.AllowsCurve ? null
        : Placement.HasBasis(block, model.Context)
            ? new PenalizedSmoother(Placement.Place(block, model.Context)!, model)
        : BlockSmoother.For(block, block.SmootherIn(model.Context), m, line);

    // Only what stands beside an intercept may be centred, and m f(x) must stay a multiple of m.
    private void AddColumns(int block, ReadOnlySpan<double> weightedMultiplier)
    {
        ReadOnlySpan<double> m = Blocks[block].Multiplier.Span, x = Blocks[block].Argument.Span;
        if (!m.IsEmpty)
        {
            Columns[starts[block]] =
                UnitColumn.Of(m, HasIntercept && x.IsEmpty ? Vectors.Centre(m) : 0, RootWeights.Span);
        }

        if (!x.IsEmpty)
        {
            Columns[LineOf(block)] = Blocks[block].HasLine
                ? UnitColumn.Of(x, HasIntercept || !m.IsEmpty ? Vectors.Centre(x) : 0, weightedMultiplier)
                : new UnitColumn(new double[x.Length], 0, 0);
        }
    }
}
