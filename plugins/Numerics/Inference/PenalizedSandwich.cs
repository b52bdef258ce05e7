namespace ModelHost.Numerics;

/// <summary>The <see cref="Sandwich"/> errors of a penalised fit's intercept and slopes, given its settings.</summary>
internal sealed class PenalizedSandwich
{
    private readonly PenalizedFit fit;
    private readonly Sandwich sandwich;
    private readonly Dictionary<int, RobustError> slopes;

    public PenalizedSandwich(PenalizedFit fit, ReadOnlySpan<double> residuals, bool mayBeCorrelated)
    {
        this.fit = fit;
        IReadOnlyList<Block> blocks = fit.Regression.Blocks;
        bool IsStraight(int j) =>
            fit.Settings[j].Shape == blocks[j].LinearShape && (blocks[j].HasLine || !blocks[j].Multiplier.IsEmpty);

        int[] straight =
            [.. Enumerable.Range(0, blocks.Count).Where(j => IsStraight(j))];

        // The straight terms give each row its own leverage, and the curves their mean one.
        ReadOnlyMemory<double> roots = fit.Regression.RootWeights;
        LeastSquares lines = Weighted(
            [.. straight.Select(j => blocks[j].Multiplier.IsEmpty ? blocks[j].Argument : blocks[j].Multiplier)]);
        residuals = roots.IsEmpty ? residuals : RowWeights.Apply(roots.Span, residuals);
        double share = Math.Clamp((fit.DegreesOfFreedom - lines.Rank) / (residuals.Length - lines.Rank), 0, 1);
        sandwich = new Sandwich(residuals, row => double.Lerp(lines.Leverage(row), 1, share), mayBeCorrelated);

        RobustError[] errors = Errors(
        [
            fit.InterceptContrast(centredLines: true),
            fit.InterceptContrast(centredLines: false),
            .. straight.Select(fit.SlopeContrast),
        ]);
        (Intercept, UncentredIntercept) = (errors[0], errors[1]);
        slopes = straight.Zip(errors.Skip(2)).ToDictionary();
    }

    /// <summary>That of <see cref="PenalizedFit.Intercept"/>.</summary>
    public RobustError Intercept { get; }

    /// <summary>That of the constant, were plain lines written as slope times x and not centred.</summary>
    public RobustError UncentredIntercept { get; }

    /// <summary>That of a block's slope.</summary>
    public RobustError Slope(int block) => slopes.GetValueOrDefault(block) ?? OfSlopes(block, [1]);

    /// <summary>That of a sum of multiples of the slopes of neighbouring blocks.</summary>
    public RobustError OfSlopes(int firstBlock, double[] multiples)
    {
        double[] contrast = new double[fit.Active.Length];
        for (int j = 0; j < multiples.Length; j++)
        {
            Vectors.AddScaled(contrast, multiples[j], fit.SlopeContrast(firstBlock + j));
        }

        return Errors([contrast])[0];
    }

    // A weighted fit is a plain one of rows that are multiplied by the roots of their weights.
    private LeastSquares Weighted(ReadOnlyMemory<double>[] columns)
    {
        (ReadOnlyMemory<double> roots, bool intercept) = (fit.Regression.RootWeights, fit.Regression.HasIntercept);
        IEnumerable<ReadOnlyMemory<double>> scaled =
            columns.Select(column => new ReadOnlyMemory<double>(RowWeights.Apply(roots.Span, column.Span)));
        return roots.IsEmpty
            ? new LeastSquares(fit.Regression.Count, columns, intercept)
            : new LeastSquares(roots.Length, intercept ? [roots, .. scaled] : [.. scaled], intercept: false);
    }

    // The rows' weights in a contrast c are X (X'X + penalties)⁻¹ c. One pass over the data serves all contrasts.
    private RobustError[] Errors(double[][] contrasts)
    {
        Sandwich.WeightedSum[] sums = Array.ConvertAll(contrasts, _ => sandwich.Start());
        ReadOnlyMemory<double> roots = fit.Regression.RootWeights;
        fit.Regression.Raw.ForEachProduct(
            Array.ConvertAll(contrasts, SolvedInRawColumns),
            (k, start, weights) => sums[k].Add(
                start, roots.IsEmpty ? weights : RowWeights.Apply(roots.Span.Slice(start, weights.Length), weights)));
        return Array.ConvertAll(sums, sum => sum.Error());
    }

    private double[] SolvedInRawColumns(double[] contrast)
    {
        fit.Factor.Solve(contrast);
        double[] raw = new double[fit.Regression.Raw.Size];
        for (int i = 0; i < contrast.Length; i++)
        {
            ReducedColumn column = fit.Regression.Columns[fit.Active[i]];
            Vectors.AddScaled(raw.AsSpan(column.Place, column.Weights.Length), contrast[i], column.Weights);
        }

        return raw;
    }
}
