using System.Buffers;

namespace ModelHost.Numerics;

/// <summary>
/// The solution of a <see cref="PenalizedRegression"/> for one response. The fitted value is <see cref="Intercept"/>,
/// plus <see cref="Slope"/> times each plain column, plus <see cref="Curve"/> (times any multiplier) of the others.
/// </summary>
public sealed class PenalizedFit
{
    private readonly Setting[] settings;
    private readonly int[] starts;
    private double[]? columnDegrees;

    internal PenalizedFit(PenalizedRegression regression, int response, Setting[] settings)
    {
        Regression = regression;
        Response = response;
        this.settings = settings;
        starts = new int[settings.Length + 1];
        starts[0] = regression.HasIntercept ? 1 : 0;
        for (int j = 0; j < settings.Length; j++)
        {
            starts[j + 1] = starts[j] + regression.Layout[j].CountFor(settings[j].Shape);
        }

        Active = new int[starts[^1]];
        Penalties = new double[Active.Length];
        for (int j = 0; j < settings.Length; j++)
        {
            for (int i = starts[j]; i < starts[j + 1]; i++)
            {
                Active[i] = regression.Layout[j].Start + i - starts[j];
                Penalties[i] = settings[j].Smoothing * regression.Columns[Active[i]].RoughnessAt(settings[j].Tilt);
            }
        }

        Factor = Cholesky.Of(PenalizedProducts(), Active.Length);
        Coefficients = new double[Active.Length];
        ResidualSumOfSquares = SolveCoefficients();
    }

    /// <summary>How each block enters.</summary>
    public IReadOnlyList<Setting> Settings => settings;

    /// <summary>The sum of squares of <see cref="Residuals"/>.</summary>
    public double ResidualSumOfSquares { get; }

    /// <summary>The criterion that the fit minimises: the residual sum of squares plus the penalties.</summary>
    public double PenalizedSumOfSquares
    {
        get
        {
            double sum = ResidualSumOfSquares;
            for (int i = 0; i < Active.Length; i++)
            {
                sum += Penalties[i] * Coefficients[i] * Coefficients[i];
            }

            return sum;
        }
    }

    /// <summary>The trace of the hat matrix.</summary>
    public double DegreesOfFreedom => Vectors.Sum(ColumnDegrees);

    /// <summary>The constant, or 0 in a regression without one.</summary>
    public double Intercept =>
        Regression.Raw.Centre(Regression.Raw.PlaceOfResponse(Response))
        + Vectors.Dot(InterceptContrast(centredLines: true), Coefficients);

    internal PenalizedRegression Regression { get; }

    /// <summary>Which of the regression's responses was fitted.</summary>
    internal int Response { get; }

    /// <summary>The regression's columns that this fit uses. The three members below follow their order.</summary>
    internal int[] Active { get; }

    internal double[] Penalties { get; }

    internal double[] Coefficients { get; }

    internal Cholesky Factor { get; }

    private double[] ColumnDegrees => columnDegrees ??= HatDiagonal();

    /// <summary>A block's part of <see cref="DegreesOfFreedom"/>: 1 for a linear term, 0 for a redundant one.</summary>
    public double DegreesOfFreedomOf(int block) =>
        Vectors.Sum(ColumnDegrees.AsSpan(starts[block], starts[block + 1] - starts[block]));

    /// <summary>The lambda of a block, or null if it is not a curve.</summary>
    public SmoothingParameter? SmoothingOf(int block) =>
        settings[block].Shape == Shape.Curve ? new SmoothingParameter("lambda", settings[block].Smoothing) : null;

    /// <summary>The coefficient of a block in its <see cref="Block.LinearShape"/>.</summary>
    public double Slope(int block) => Vectors.Dot(SlopeContrast(block), Coefficients);

    /// <summary>The f of a block that has an argument, in whatever shape.</summary>
    public Curve Curve(int block)
    {
        (Block given, BlockPlaces places) = (Regression.Blocks[block], Regression.Raw.Places[block]);
        double[] raw = RawCoefficients(block);
        Curve nonlinear = given.Basis?.ToCurve(raw.AsSpan(places.Basis, given.Basis.Size))
            ?? Curves.Line(given.Argument.Span, 0, 0);
        double slope = given.HasLine ? raw[places.Line] : 0;
        return nonlinear.Affine(1, raw[places.Constant] - slope * Regression.Raw.Centre(places.Line), slope);
    }

    /// <summary>The fit with another setting for one block.</summary>
    public PenalizedFit With(int block, Setting setting)
    {
        var changed = (Setting[])settings.Clone();
        changed[block] = setting;
        return new PenalizedFit(Regression, Response, changed);
    }

    /// <summary>The best line or curve for one block, with all others refitted at the settings they have.</summary>
    public Setting BestSetting(int block, SmoothingCriterion criterion) =>
        new BlockProfile(this, block).Best(new Criterion(criterion, Regression.Count), mayDrop: false).Setting;

    /// <summary>The response less the fitted value at each row. This reads the data again.</summary>
    public double[] Residuals()
    {
        double[] residuals = GC.AllocateUninitializedArray<double>(Regression.Count);
        Vectors.Standardize(Regression.Responses[Response].Span, Intercept, 1, residuals);
        for (int j = 0; j < settings.Length; j++)
        {
            Block block = Regression.Blocks[j];
            if (block.Argument.IsEmpty)
            {
                Vectors.AddScaled(residuals, -Slope(j), block.Multiplier.Span);
            }
            else if (block.IsInteraction)
            {
                InteractionOf(j, scale: -1).AddTo(block.Argument.Span, block.Margins[1].Argument.Span, residuals);
            }
            else if (settings[j].Shape != Shape.Dropped)
            {
                Curve curve = Curve(j);
                Regression.Workers.ForRows(residuals.Length, (from, to) => Subtract(block, curve, from..to, residuals));
            }
        }

        return residuals;
    }

    /// <summary>
    /// The Bayesian covariance, variance (X'X + penalties)⁻¹, whose bands allow for the bias of smoothing (Wahba).
    /// </summary>
    /// <param name="variance">The error variance; by default RSS / (n - df).</param>
    public PenalizedCovariance Covariance(double? variance = null) =>
        new(this, variance ?? ResidualSumOfSquares / Math.Max(1, Regression.Count - DegreesOfFreedom), null);

    /// <summary>The sandwich covariance, with X' diag(residuals²) X inside. This reads the data again.</summary>
    public PenalizedCovariance SandwichCovariance(ReadOnlyMemory<double> residuals)
    {
        ReadOnlySpan<double> roots = Regression.RootWeights.Span;
        ReadOnlyMemory<double> scores =
            roots.IsEmpty ? residuals : RowWeights.Apply(roots, RowWeights.Apply(roots, residuals.Span));
        return new(this, 1, Gather(Regression.Combine(Regression.Raw.CrossProducts(Regression.Workers, scores))));
    }

    /// <summary>The positions in <see cref="Active"/> of a block's columns.</summary>
    internal (int Start, int End) RangeOf(int block) => (starts[block], starts[block + 1]);

    /// <summary>The f of a block that is an interaction, times a number.</summary>
    internal Interaction InteractionOf(int block, double scale = 1)
    {
        if (Regression.Blocks[block].Tensor is not { } tensor || settings[block].Shape != Shape.Curve)
        {
            return new Interaction(0, [], []);
        }

        Span<double> raw = RawCoefficients(block).AsSpan(Regression.Raw.Places[block].Basis, tensor.Size);
        Vectors.Standardize(raw, 0, scale, raw);
        return tensor.ToInteraction(raw);
    }

    /// <summary>The combination of the coefficients that gives the sum of some blocks at one point.</summary>
    /// <param name="parts">Each block's position, and its values at the points.</param>
    /// <param name="point">Which point.</param>
    /// <param name="centred">Whether the sum's mean over the rows is taken away. That needs an intercept.</param>
    internal double[] Contrast(IEnumerable<(int Block, Block Points)> parts, int point, bool centred)
    {
        double[] contrast = new double[Active.Length], raw = new double[Regression.Raw.Size];
        foreach ((int block, Block points) in parts)
        {
            Regression.Raw.WritePoint(block, points, point, raw);
            for (int i = starts[block]; i < starts[block + 1]; i++)
            {
                double mean = centred ? Regression.MeanOf(Active[i]) : 0;
                contrast[i] = Regression.Columns[Active[i]].Times(raw) - mean;
            }
        }

        return contrast;
    }

    internal double[] SlopeContrast(int block)
    {
        double[] contrast = new double[Active.Length];
        if (starts[block + 1] > starts[block])
        {
            contrast[starts[block]] = Regression.Columns[Active[starts[block]]].Weights[0];
        }

        return contrast;
    }

    internal double[] InterceptContrast(bool centredLines)
    {
        double[] contrast = new double[Active.Length];
        if (!Regression.HasIntercept)
        {
            return contrast;
        }

        contrast[0] = Regression.Columns[0].Weights[0];
        for (int j = 0; j < settings.Length; j++)
        {
            Block block = Regression.Blocks[j];
            if (settings[j].Shape != Shape.Dropped && block.Argument.IsEmpty
                || settings[j].Shape == Shape.Line && block.Multiplier.IsEmpty && block.HasLine && !centredLines)
            {
                ReducedColumn column = Regression.Columns[Active[starts[j]]];
                contrast[starts[j]] = -column.Weights[0] * Regression.Raw.Centre(column.Place);
            }

            // The constant that is reported stands beside curves whose plain means, not their weighted ones, are zero.
            bool isCentred = !centredLines && settings[j].Shape == Shape.Curve && block.Multiplier.IsEmpty;
            for (int i = starts[j]; isCentred && !Regression.RootWeights.IsEmpty && i < starts[j + 1]; i++)
            {
                contrast[i] = Regression.MeanOf(Active[i]);
            }
        }

        return contrast;
    }

    private double[] RawCoefficients(int block)
    {
        double[] raw = new double[Regression.Raw.Size];
        for (int i = starts[block]; i < starts[block + 1]; i++)
        {
            ReducedColumn column = Regression.Columns[Active[i]];
            Vectors.AddScaled(raw.AsSpan(column.Place, column.Weights.Length), Coefficients[i], column.Weights);
        }

        return raw;
    }

    private double[] PenalizedProducts()
    {
        double[] products = Gather(Regression.Products);
        for (int i = 0; i < Active.Length; i++)
        {
            products[i * Active.Length + i] += Penalties[i];
        }

        return products;
    }

    private double[] Gather(double[] all)
    {
        int[] active = Active;
        double[] chosen = new double[active.Length * active.Length];
        for (int i = 0; i < active.Length; i++)
        {
            ReadOnlySpan<double> row = all.AsSpan(active[i] * Regression.Columns.Count);
            for (int j = 0; j < active.Length; j++)
            {
                chosen[i * active.Length + j] = row[active[j]];
            }
        }

        return chosen;
    }

    // Returns RSS = y'y - b'X'y - b'(penalties)b.
    private double SolveCoefficients()
    {
        for (int i = 0; i < Active.Length; i++)
        {
            Coefficients[i] = Regression.ProductWithResponse(Active[i], Response);
        }

        Factor.Forward(Coefficients);
        double left = Regression.TotalSumOfSquares(Response) - Vectors.SumOfSquares(Coefficients);
        Factor.Backward(Coefficients);
        for (int i = 0; i < Active.Length; i++)
        {
            left -= Penalties[i] * Coefficients[i] * Coefficients[i];
        }

        return Regression.Resolved(Response, left);
    }

    // The diagonal of (X'X + penalties)⁻¹ X'X.
    private double[] HatDiagonal()
    {
        double[] diagonal = new double[Active.Length];
        double[] scratch = new double[Active.Length];
        for (int i = 0; i < Active.Length; i++)
        {
            diagonal[i] = Factor.IsDependent(i) ? 0 : 1;
            if (Penalties[i] > 0)
            {
                diagonal[i] -= Penalties[i] * Factor.InverseDiagonal(i, scratch);
            }
        }

        return diagonal;
    }

    private static void Subtract(Block block, Curve curve, Range rows, double[] residuals)
    {
        ReadOnlySpan<double> x = block.Argument.Span[rows];
        double[] buffer = ArrayPool<double>.Shared.Rent(x.Length);
        Span<double> effect = buffer.AsSpan(0, x.Length);
        curve.Evaluate(x, effect);
        Vectors.Multiply(block.Multiplier.IsEmpty ? [] : block.Multiplier.Span[rows], effect, effect);
        Vectors.AddScaled(residuals.AsSpan(rows), -1, effect);
        ArrayPool<double>.Shared.Return(buffer);
    }
}
