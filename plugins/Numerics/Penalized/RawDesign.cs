using System.Runtime.InteropServices;

namespace ModelHost.Numerics;

/// <summary>
/// The columns of a penalised regression as the data give them: a column of ones, each block's m and m x, the
/// responses, and then each block's basis times m. Only a few rows of them ever exist at once.
/// </summary>
internal sealed class RawDesign
{
    /// <summary>The position of the column of ones.</summary>
    public const int Ones = 0;

    // The rows that are held at once fit the first cache. A part repays a thread, and each needs a matrix of sums.
    private const int BandRows = 256;
    private const int PartRows = 16_384;
    private const int MaxParts = 8;

    private readonly IReadOnlyList<Block> blocks;
    private readonly List<DenseColumn> dense = [];
    private readonly int firstResponse;
    private readonly int denseWidth;

    public RawDesign(IReadOnlyList<Block> blocks, IReadOnlyList<ReadOnlyMemory<double>> responses, bool intercept)
    {
        this.blocks = blocks;
        Count = responses[0].Length;
        Places = new BlockPlaces[blocks.Count];
        for (int j = 0; j < blocks.Count; j++)
        {
            (ReadOnlyMemory<double> m, ReadOnlyMemory<double> x) = (blocks[j].Multiplier, blocks[j].Argument);
            int constant = m.IsEmpty ? Ones : Add(m, centred: intercept && x.IsEmpty);
            int line = !blocks[j].HasLine ? Ones : Add(x, centred: intercept || !m.IsEmpty, m);
            Places[j] = new BlockPlaces(constant, line, 0);
        }

        firstResponse = dense.Count + 1;
        for (int response = 0; response < responses.Count; response++)
        {
            Add(responses[response], centred: intercept);
        }

        Size = denseWidth = (dense.Count + Band.Lanes) / Band.Lanes * Band.Lanes;
        for (int j = 0; j < blocks.Count; j++)
        {
            Places[j] = Places[j] with { Basis = Size };
            Size += blocks[j].BasisSize;
        }
    }

    /// <summary>The number of rows.</summary>
    public int Count { get; }

    /// <summary>The number of columns.</summary>
    public int Size { get; }

    public BlockPlaces[] Places { get; }

    public int PlaceOfResponse(int response) => firstResponse + response;

    /// <summary>What was subtracted from the m, x or response at a place.</summary>
    public double Centre(int place) => place == Ones ? 0 : dense[place - 1].Centre;

    /// <summary>The cross-products of all columns, row by row, in one pass over the data.</summary>
    /// <param name="workers">The threads. The parts depend on the rows alone, so their number changes nothing.</param>
    /// <param name="rowFactors">What to multiply each row by, or empty.</param>
    public double[] CrossProducts(Workers workers, ReadOnlyMemory<double> rowFactors = default)
    {
        double[][] parts = new double[Math.Clamp(Count / PartRows, 1, MaxParts)][];
        int Boundary(int part) => (int)((long)Count * part / parts.Length);
        workers.For(parts.Length, part => parts[part] = Sum(Boundary(part), Boundary(part + 1), rowFactors, workers));

        double[] sums = parts[0];
        for (int part = 1; part < parts.Length; part++)
        {
            Vectors.AddScaled(sums, 1, parts[part]);
        }

        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < i; j++)
            {
                sums[j * Size + i] = sums[i * Size + j];
            }
        }

        return sums;
    }

    /// <summary>Visits the design times each of some vectors: its number, a first row, and the next values.</summary>
    public void ForEachProduct(double[][] vectors, Action<int, int, ReadOnlySpan<double>> visit)
    {
        int capacity = Math.Min(BandRows, Count);
        List<Band> bands = NewBands(capacity);
        double[] buffer = new double[capacity];
        for (int start = 0; start < Count; start += capacity)
        {
            Span<double> products = buffer.AsSpan(0, Math.Min(capacity, Count - start));
            Fill(bands, start, products.Length);
            for (int k = 0; k < vectors.Length; k++)
            {
                products.Clear();
                foreach (Band band in bands)
                {
                    band.AddTimes(vectors[k], products);
                }

                visit(k, start, products);
            }
        }
    }

    /// <summary>Writes a block's raw columns at one point, leaving the others as they are.</summary>
    /// <param name="block">Which block.</param>
    /// <param name="points">A block of the same kind, with other rows. With no multiplier, m is 1.</param>
    /// <param name="point">Which of its rows.</param>
    /// <param name="raw">One value for each column of the design.</param>
    public void WritePoint(int block, Block points, int point, Span<double> raw)
    {
        (Block own, BlockPlaces places) = (blocks[block], Places[block]);
        double m = points.Multiplier.IsEmpty ? 1 : points.Multiplier.Span[point];
        raw[places.Constant] = m - Centre(places.Constant);
        if (own.HasLine)
        {
            raw[places.Line] = m * (points.Argument.Span[point] - Centre(places.Line));
        }

        Band[] bands = BandsOf(own, places.Basis, capacity: 1);
        Evaluate(own, points, point, 1, bands);
        foreach (Band band in bands)
        {
            band.Values.CopyTo(raw[(band.Offset + band.First[0])..]);
        }
    }

    private static Band[] BandsOf(Block block, int offset, int capacity) => block switch
    {
        { Tensor: (var x, var z) } =>
            [.. Enumerable.Range(0, x.Basis.Width).Select(_ => new Band(offset, z.Basis.Width, capacity))],
        { Basis: { } basis } => [new Band(offset, basis.Width, capacity)],
        _ => [],
    };

    // Fills the first few bands with a block's basis at some rows of another, and says how many that took.
    private static int Evaluate(Block block, Block points, int start, int rows, ReadOnlySpan<Band> bands)
    {
        ReadOnlySpan<double> x = Rows(points.Argument, start, rows);
        if (block.Tensor is { } tensor)
        {
            tensor.Evaluate(x, Rows(points.Margins[1].Argument, start, rows), bands);
            return tensor.X.Basis.Width;
        }

        if (block.Basis is not { } basis)
        {
            return 0;
        }

        Band band = bands[0];
        basis.Evaluate(x, band.First.AsSpan(0, rows), band.Values.AsSpan(0, rows * band.Width));
        band.Multiply(0, band.Width, Rows(points.Multiplier, start, rows));
        return 1;
    }

    private int Add(ReadOnlyMemory<double> values, bool centred, ReadOnlyMemory<double> multiplier = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Count);
        dense.Add(new DenseColumn(values, centred ? Vectors.Centre(values.Span) : 0, multiplier));
        return dense.Count;
    }

    private List<Band> NewBands(int capacity)
    {
        List<Band> bands = [new Band(0, denseWidth, capacity)];
        for (int j = 0; j < blocks.Count; j++)
        {
            bands.AddRange(BandsOf(blocks[j], Places[j].Basis, capacity));
        }

        return bands;
    }

    // The lower triangle of the cross-products of some rows.
    private double[] Sum(int from, int to, ReadOnlyMemory<double> rowFactors, Workers workers)
    {
        int capacity = Math.Min(BandRows, to - from);
        List<Band> bands = NewBands(capacity);
        double[] sums = new double[Size * Size];
        for (int start = from; start < to; start += capacity)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(capacity, to - start);
            Fill(bands, start, rows);
            for (int a = 0; a < bands.Count; a++)
            {
                bands[a].Multiply(0, bands[a].Width, Rows(rowFactors, start, rows));
                for (int b = 0; b <= a; b++)
                {
                    bands[a].AddProducts(bands[b], rows, sums, Size);
                }
            }
        }

        return sums;
    }

    private void Fill(List<Band> bands, int start, int rows)
    {
        Span<double> ones = stackalloc double[rows];
        ones.Fill(1);
        bands[0].SetColumn(Ones, ones, 0);
        for (int place = 1; place <= dense.Count; place++)
        {
            DenseColumn column = dense[place - 1];
            bands[0].SetColumn(place, Rows(column.Values, start, rows), column.Centre);
            bands[0].Multiply(place, 1, Rows(column.Multiplier, start, rows));
        }

        for (int j = 0, next = 1; j < blocks.Count; j++)
        {
            next += Evaluate(blocks[j], blocks[j], start, rows, CollectionsMarshal.AsSpan(bands)[next..]);
        }
    }

    private static ReadOnlySpan<double> Rows(ReadOnlyMemory<double> column, int start, int rows) =>
        column.IsEmpty ? [] : column.Span.Slice(start, rows);

    private sealed record DenseColumn(ReadOnlyMemory<double> Values, double Centre, ReadOnlyMemory<double> Multiplier);
}

/// <summary>Where a block's raw columns are: m (the ones if it has no m), m x, and the first of its basis.</summary>
internal sealed record BlockPlaces(int Constant, int Line, int Basis);
