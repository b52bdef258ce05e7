namespace ModelHost.Numerics;

/// <summary>
/// Sizes the basis of one block: its partial residuals are fitted alone, and the basis is doubled while the criterion
/// improves (Ruppert 2002). That is tried only if the curve has used most of its basis, or leaves a pattern.
/// </summary>
internal sealed class BasisGrowth
{
    // Below these shares of its columns, the penalty and not the basis limits a fit. The smallest interaction may have
    // used up one direction, and left the other straight.
    private const double FullShare = 0.6, FullShareOfFirstInteraction = 0.25;

    private const int MostDoublings = 5;
    private const int LeastRowsPerFunction = 4;

    // In error variances: what a larger basis must gain to be taken, and for a fixed one to be called too small.
    private const double LeastGain = 1, LeastShortfall = 10;

    private readonly AdditiveFit fit;
    private readonly AdditiveModel model;
    private readonly int position;
    private readonly double[] residuals;
    private readonly Block block;
    private readonly Criterion criterion;
    private readonly ResidualPattern? pattern;

    /// <param name="fit">The fit.</param>
    /// <param name="position">Which block. It must have been given a basis.</param>
    /// <param name="residuals">Those of the fit.</param>
    public BasisGrowth(AdditiveFit fit, int position, double[] residuals)
    {
        (this.fit, this.position, this.residuals, model) = (fit.Working, position, residuals, fit.Model);
        block = fit.Placed(position)!;
        criterion = new Criterion(model.Context.Smoothing, residuals.Length);
        pattern = block.IsInteraction ? null : new ResidualPattern(block, model.RootWeights);
    }

    /// <summary>The block with a larger basis, and its setting there; null if it needs or can have none.</summary>
    public (Block Block, Setting Setting)? Grown() =>
        Search(smaller => Placement.Place(smaller.Doubled(), model.Context), LeastGain) is var (_, larger)
            ? (larger.Block, larger.Setting)
            : null;

    /// <summary>
    /// The share of the residual variance that a larger basis would explain, or null if that is too little to matter.
    /// Cubic splines stand in for it, since the smoother may offer no other size.
    /// </summary>
    public double? Shortfall()
    {
        Block? StandIn(Block smaller) => smaller.IsInteraction
            ? HermiteBasis.PlaceTensor(smaller.Doubled(), (int)Math.Sqrt(smaller.BasisSize) * 2 / 3)
            : smaller.Doubled().WithBasis(HermiteBasis.On(smaller.Support(), smaller.BasisSize * 2 / 3 + 2)
                ?.WithLongPiecesDivided());

        return block.Lambda is null && Search(StandIn, LeastShortfall) is var (own, larger)
            ? 1 - Variance(larger) / Variance(own)
            : null;
    }

    private static bool IsFull(Block block, double degreesOfFreedom) => degreesOfFreedom
        > (block is { IsInteraction: true, Doublings: 0 } ? FullShareOfFirstInteraction : FullShare) * Freedom(block);

    // About how many columns a block has.
    private static int Freedom(Block block) =>
        block.Tensor is (var x, var z) ? x.Directions.Count * z.Directions.Count
        : block.BasisSize - (block.Period is null ? 1 : 4);

    private double Variance(Sizing sizing) =>
        sizing.ResidualSumOfSquares / (residuals.Length - sizing.DegreesOfFreedom);

    private (Sizing Own, Sizing Larger)? Search(Func<Block, Block?> doubled, double leastGain)
    {
        double degrees = fit.DegreesOfFreedomOf(position);
        if (!(IsFull(block, degrees) || pattern?.Groups(residuals) > 0) || !HasRoom(block, times: 2))
        {
            return null;
        }

        double[] partialResiduals = fit.Effect(position);
        Vectors.AddScaled(partialResiduals, 1, residuals);

        // A block that is a curve has had its smoothness chosen already.
        Sizing own = fit.Settings[position].Shape == Shape.Curve
            ? new Sizing(block, fit.Settings[position], fit.ResidualSumOfSquares, degrees, () => residuals)
            : FitAlone(block, partialResiduals);
        (Sizing best, Sizing last) = (own, own);
        while (WantsMore(last, isBest: last == best)
            && doubled(last.Block) is { } larger
            && larger.BasisSize > last.Block.BasisSize
            && HasRoom(larger, times: 1))
        {
            last = FitAlone(larger, partialResiduals);
            best = Gains(last, best, best == own ? leastGain : LeastGain) ? last : best;
        }

        return best == own ? null : (own, best);
    }

    private bool HasRoom(Block placed, int times) => placed.IsInteraction
        ? placed.BasisSize <= Math.Min(TermLimit.SurfaceFunctions, residuals.Length / times)
        : placed.BasisSize * times * LeastRowsPerFunction <= block.SeenArguments().Length;

    // A pattern that is finer than the basis is followed through doublings that gain nothing yet. An interaction's
    // double has four times the functions, so it is tried only for a full one.
    private bool WantsMore(Sizing last, bool isBest)
    {
        Block placed = last.Block;
        bool hasGained = placed.Doublings > block.Doublings && !placed.IsInteraction;
        return placed.Doublings < MostDoublings
            && ((isBest && (hasGained || IsFull(placed, last.DegreesOfFreedom)))
                || pattern?.Groups(last.Residuals()) > (isBest ? 0 : placed.BasisSize));
    }

    private bool Gains(Sizing larger, Sizing smaller, double variances) =>
        criterion.Handicapped(new Trial(default, larger.ResidualSumOfSquares, 1 + larger.DegreesOfFreedom), variances)
        < criterion.Score(smaller.ResidualSumOfSquares, 1 + smaller.DegreesOfFreedom);

    // An interaction keeps the ratio of its two lambdas, since each other ratio would cost an eigendecomposition.
    private Sizing FitAlone(Block placed, double[] partialResiduals)
    {
        var regression = new PenalizedRegression(
            [placed], [partialResiduals], placed.Multiplier.IsEmpty, model.Context.Workers, model.RootWeights);
        PenalizedFit line = regression.Solve(0, [new Setting(Shape.Line) { Tilt = fit.Settings[position].Tilt }]);
        PenalizedFit alone = line.With(0, placed.Lambda is double lambda
            ? new Setting(Shape.Curve, lambda)
            : new BlockProfile(line, 0).Best(criterion, mayDrop: false, mayTilt: false).Setting);
        return new(placed, alone.Settings[0], alone.ResidualSumOfSquares, alone.DegreesOfFreedomOf(0), alone.Residuals);
    }

    /// <summary>The fit of the partial residuals in one basis. The degrees of freedom are the block's own.</summary>
    private sealed record Sizing(
        Block Block, Setting Setting, double ResidualSumOfSquares, double DegreesOfFreedom, Func<double[]> Residuals);
}
