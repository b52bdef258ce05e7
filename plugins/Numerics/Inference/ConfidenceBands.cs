namespace ModelHost.Numerics;

/// <summary>
/// Pointwise standard errors that allow for bias, for curves that any smoother estimated at any smoothness. A joint
/// spline fit by REML gives each true curve a posterior with mean m and variance v (Wahba 1983). An estimate f then has
/// the mean squared error (f - m)² + v, and the root of that is its standard error. The noise's part of v is a sandwich
/// (White 1980), so that a band follows a changing variance.
/// </summary>
public sealed class ConfidenceBands
{
    // The posterior takes lambda as known, and denies any curve where REML has shrunk a gentle one to a line. So the
    // freedom of a cubic is added in quadrature, which opens up a line and leaves a clear curve nearly as it is.
    private const double LeastDegrees = 3;

    // A spline's own bias must fall with the rows, as its variance does: 8 pieces at 300 rows, and 16 at 10,000.
    private const double PiecesPerFifthRoot = 2.6;
    private const int LeastPieces = 2;
    private const int MostPieces = 30;

    // Beyond that, a curve has this many pieces for each degree of freedom. A piece has two functions.
    private const double Spare = 0.75;

    // REML costs the cube of the columns, so a model of many curves gives each fewer pieces.
    private const int PiecesInAll = 100;

    private readonly PenalizedFit reference;
    private readonly PenalizedCovariance posterior;
    private readonly double variance;

    /// <summary>Fits the reference splines, in one pass over the data.</summary>
    /// <param name="blocks">The model. Their bases are ignored.</param>
    /// <param name="degreesOfFreedom">What each block cost in the fit: 0 if it was dropped, 1 if linear.</param>
    /// <param name="response">The response, or its pseudo-data under a robust loss.</param>
    /// <param name="intercept">Whether the model has a constant.</param>
    /// <param name="workers">Threads for the pass over the data.</param>
    public ConfidenceBands(
        IReadOnlyList<Block> blocks,
        IReadOnlyList<double> degreesOfFreedom,
        ReadOnlyMemory<double> response,
        bool intercept,
        Workers workers)
        : this(blocks, degreesOfFreedom, response, intercept, workers, dividesLongPieces: false)
    {
    }

    // Knots at quantiles leave a sparse tail to one cubic, whose bias the bands then miss. Dividing such pieces mends
    // that, for up to twice the columns.
    internal ConfidenceBands(
        IReadOnlyList<Block> blocks,
        IReadOnlyList<double> degreesOfFreedom,
        ReadOnlyMemory<double> response,
        bool intercept,
        Workers workers,
        bool dividesLongPieces,
        ReadOnlyMemory<double> rootWeights = default)
    {
        int curves = blocks.Where((block, j) => degreesOfFreedom[j] > 0 && !block.Argument.IsEmpty).Count();
        double usual = Math.Min(PiecesPerFifthRoot * Math.Pow(response.Length, 0.2), PiecesInAll / (curves + 1.0));
        Block Spline(Block block, double degrees)
        {
            double pieces = Math.Max(Math.Clamp(Math.Max(usual, degrees), LeastPieces, MostPieces), Spare * degrees);
            Block spline = HermiteBasis.Place(block, degrees > 0 ? (int)pieces : 0);
            return dividesLongPieces || block.Doublings > 0
                ? spline.WithBasis((spline.Basis as HermiteBasis)?.WithLongPiecesDivided())
                : spline;
        }

        Block[] splines = [.. blocks.Zip(degreesOfFreedom, Spline)];
        var regression = new PenalizedRegression(splines, [response], intercept, workers, rootWeights);
        Setting[] alike = [.. degreesOfFreedom.Select((degrees, j) => regression.SettingFor(j, degrees))];
        Equivalent = regression.Solve(0, alike);

        PenalizedFit chosen = regression.Select(0, SmoothingCriterion.Reml, alike);
        reference = regression.Solve(0, [.. splines.Select((_, j) => Rougher(chosen, j))]);
        reference = reference.DegreesOfFreedom < response.Length - 1 ? reference : chosen;

        double[] errors = reference.Residuals();
        double spare = Math.Max(1, errors.Length - reference.DegreesOfFreedom);
        Vectors.Standardize(errors, 0, Math.Sqrt(errors.Length / spare), errors);
        variance = reference.ResidualSumOfSquares / spare;
        posterior = reference.SandwichCovariance(errors).WithSmoothingBias(variance);
    }

    /// <summary>
    /// The spline fit that gives each block the degrees of freedom that it had. Smoothers with equal degrees of freedom
    /// have much the same variance, so it stands in for a fit that has no basis.
    /// </summary>
    internal PenalizedFit Equivalent { get; }

    /// <summary>The standard errors of an estimate of a block's f.</summary>
    /// <param name="block">Which block. It must have an argument.</param>
    /// <param name="x">Where it was estimated.</param>
    /// <param name="estimates">The estimates. A plain curve beside an intercept has mean zero over the rows.</param>
    public double[] StandardErrors(int block, ReadOnlySpan<double> x, ReadOnlySpan<double> estimates)
    {
        ReadOnlySpan<double> multiplier = reference.Regression.Blocks[block].Multiplier.Span;
        double meanSquare = multiplier.IsEmpty ? 1 : Vectors.SumOfSquares(multiplier) / multiplier.Length;

        // Without weights, a plain curve has mean zero already.
        bool centred = multiplier.IsEmpty && reference.Regression is { HasIntercept: true, RootWeights.IsEmpty: false };
        return StandardErrorsOfSum([(block, Block.Smooth(x.ToArray()))], estimates, centred, meanSquare);
    }

    /// <summary>The standard errors of an estimate of the sum of some blocks.</summary>
    /// <param name="parts">Each block's position, and its values at the points where the sum was estimated.</param>
    /// <param name="estimates">The estimates.</param>
    /// <param name="centred">Whether the sum was given mean zero over the rows.</param>
    /// <param name="meanSquare">That of what the sum is multiplied by in a row.</param>
    internal double[] StandardErrorsOfSum(
        (int Block, Block Points)[] parts, ReadOnlySpan<double> estimates, bool centred, double meanSquare = 1)
    {
        PenalizedCovariance ofUnitNoise = reference.Covariance(1);
        double[] errors = new double[estimates.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            double[] contrast = reference.Contrast(parts, i, centred);
            double bias = estimates[i] - Vectors.Dot(contrast, reference.Coefficients);

            // A residual lacks a share of its noise, the leverage, which is most of it in a sparse tail. The mean
            // variance stands in for that share.
            double perNoise = ofUnitNoise.Error([.. contrast]);
            double hidden = Math.Sqrt(Math.Min(1, meanSquare * perNoise * perNoise) * variance) * perNoise;
            errors[i] = double.Hypot(double.Hypot(posterior.Error(contrast), hidden), bias);
        }

        return errors;
    }

    private static Setting Rougher(PenalizedFit fit, int block)
    {
        (PenalizedRegression regression, Setting chosen) = (fit.Regression, fit.Settings[block]);
        double degrees = double.Hypot(regression.DegreesOfFreedomAlone(block, chosen), LeastDegrees);
        return regression.Blocks[block].Basis is null ? chosen : regression.SettingFor(block, degrees);
    }
}
