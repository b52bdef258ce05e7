namespace ModelHost.Numerics;

/// <summary>
/// The point to which backfitting would converge, for a smoother with a basis: all blocks solved at once.
/// </summary>
internal sealed class JointFit(AdditiveModel model, PenalizedFit fit) : AdditiveFit(model)
{
    public override ReadOnlyMemory<double> Response => fit.Regression.Responses[fit.Response];

    public override IReadOnlyList<Setting> Settings => fit.Settings;

    public override double ResidualSumOfSquares => fit.ResidualSumOfSquares;

    public override double DegreesOfFreedom => fit.DegreesOfFreedom;

    public override double Intercept => fit.Intercept;

    private PenalizedRegression Regression => fit.Regression;

    public static AdditiveFit[] Empty(AdditiveModel[] models, ReadOnlyMemory<double>[] responses)
    {
        PenalizedRegression regression = Regress(models[0], responses);
        var fits = new AdditiveFit[models.Length];
        for (int i = 0; i < fits.Length; i++)
        {
            fits[i] = new JointFit(models[i], regression.Solve(i, new Setting[regression.Blocks.Count]));
        }

        return fits;
    }

    public override AdditiveFit With(int block, Setting setting) => new JointFit(Model, fit.With(block, setting));

    public override AdditiveFit Replace(int block, Block replacement) =>
        Refit(Model.Replace(block, replacement), Response);

    public override double DegreesOfFreedomOf(int block) => fit.DegreesOfFreedomOf(block);

    public override SmoothingParameter? SmoothingOf(int block) => fit.SmoothingOf(block);

    public override double Slope(int block) => fit.Slope(block);

    public override Curve Curve(int block) => fit.Curve(block);

    public override double[] Residuals() => fit.Residuals();

    public override PenalizedCovariance Covariance() => fit.Covariance();

    internal override AdditiveFit With(Setting[] settings, bool screening) =>
        new JointFit(Model, fit.Regression.Solve(fit.Response, settings));

    internal override Block? Placed(int block) => fit.Regression.Blocks[block] is { BasisSize: > 0 } own ? own : null;

    internal override Interaction InteractionOf(int block) => fit.InteractionOf(block);

    private protected override Trial BestTrial(int block) =>
        new BlockProfile(fit, block).Best(Model.Selector, mayDrop: true);

    private protected override AdditiveFit Tune(int[] blocks, SmoothingCriterion criterion, int[]? free) =>
        new JointFit(Model, fit.Regression.Select(fit.Response, criterion, Admit(blocks), free));

    private protected override AdditiveFit Refit(AdditiveModel model, ReadOnlyMemory<double> response) =>
        new JointFit(model, Regress(model, [response], earlier: this).Solve(0, Settings));

    // The bases of an earlier fit are kept for the blocks that are the same.
    private static PenalizedRegression Regress(
        AdditiveModel model, ReadOnlyMemory<double>[] responses, JointFit? earlier = null)
    {
        FitContext context = model.Context;
        Block[] blocks = [.. model.Blocks];
        context.Workers.For(blocks.Length, j => blocks[j] = earlier?.Blocks[j] == blocks[j]
            ? earlier.Regression.Blocks[j]
            : blocks[j].Argument.IsEmpty ? blocks[j] : Placement.Place(blocks[j], context)!);
        TermLimit.CheckFunctions(blocks, model.MostCurves);
        return new PenalizedRegression(blocks, responses, model.HasIntercept, context.Workers, model.RootWeights);
    }
}
