namespace ModelHost.Numerics;

/// <summary>
/// A smoother with a basis, in a model that is backfitted because another term's smoother has none. It is the penalised
/// regression of the partial residuals on the block alone.
/// </summary>
internal sealed class PenalizedSmoother : IBlockSmoother
{
    private readonly PenalizedRegression regression;

    /// <param name="placed">The block, with its basis.</param>
    /// <param name="model">The weights and the threads.</param>
    public PenalizedSmoother(Block placed, AdditiveModel model) => regression = new PenalizedRegression(
        [placed], [model.Observed], placed.Multiplier.IsEmpty, model.Context.Workers, model.RootWeights);

    public Block Placed => regression.Blocks[0];

    public PenalizedFit Fit(ReadOnlySpan<double> partialResiduals, Setting setting) =>
        Regress(partialResiduals).Solve(0, [setting]);

    /// <summary>The criterion's choice, beside other blocks that cost so much; null if it is no curve.</summary>
    public Trial? BestCurve(ReadOnlySpan<double> partialResiduals, SmoothingCriterion criterion, double otherDegrees)
    {
        PenalizedFit best = Regress(partialResiduals).Select(0, criterion);
        return best.Settings[0].Shape == Shape.Curve
            ? new Trial(best.Settings[0], best.ResidualSumOfSquares, otherDegrees + best.DegreesOfFreedomOf(0))
            : null;
    }

    public void Smooth(ReadOnlySpan<double> partialResiduals, Setting setting, Span<double> effect)
    {
        double[] residuals = Fit(partialResiduals, setting).Residuals();
        Vectors.Multiply(regression.RootWeights.Span, residuals, residuals);
        partialResiduals.CopyTo(effect);
        Vectors.AddScaled(effect, -1, residuals);
    }

    public double DegreesOfFreedom(ReadOnlySpan<double> partialResiduals, Setting setting) =>
        regression.Solve(0, [setting]).DegreesOfFreedomOf(0);

    public SmoothingParameter Parameter(ReadOnlySpan<double> partialResiduals, Setting setting) =>
        new("lambda", setting.Smoothing);

    public double LineGain(Setting setting) => 1;

    private PenalizedRegression Regress(ReadOnlySpan<double> partialResiduals) =>
        regression.For(RowWeights.Remove(regression.RootWeights.Span, partialResiduals));
}
