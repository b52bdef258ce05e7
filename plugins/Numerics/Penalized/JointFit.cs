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

    public override AdditiveFit Replace(int block, Block replacement)
    {
        AdditiveModel changed = Model.Replace(block, replacement);
        return new JointFit(changed, Regress(changed, [Response]).Solve(0, Settings));
    }

    public override double DegreesOfFreedomOf(int block) => fit.DegreesOfFreedomOf(block);

    public override SmoothingParameter? SmoothingOf(int block) => fit.SmoothingOf(block);

    public override double Slope(int block) => fit.Slope(block);

    public override Curve Curve(int block) => fit.Curve(block);

    public override double[] Residuals() => fit.Residuals();

    public override PenalizedCovariance Covariance() => fit.Covariance();

    private protected override Trial BestTrial(int block) =>
        new BlockProfile(fit, block).Best(Model.Selector, mayDrop: true);

    private protected override AdditiveFit Tune(int[] blocks, SmoothingCriterion criterion) =>
        new JointFit(Model, fit.Regression.Select(fit.Response, criterion, Admit(blocks)));

    private protected override AdditiveFit Refit(AdditiveModel model, ReadOnlyMemory<double> response) => new JointFit(
        model,
        new PenalizedRegression(fit.Regression.Blocks, [response], model.HasIntercept, model.Context.Workers)
            .Solve(0, Settings));

    private static PenalizedRegression Regress(AdditiveModel model, ReadOnlyMemory<double>[] responses)
    {
        FitContext context = model.Context;
        var smoother = (IBasisSmoother)context.Smoother.Plugin;
        Block[] blocks = [.. model.Blocks];
        context.Workers.For(blocks.Length, j => blocks[j] = blocks[j].WithBasis(
            blocks[j].AllowsCurve ? smoother.CreateBasis(blocks[j].Argument.Span, context.Smoothing) : null));
        return new PenalizedRegression(blocks, responses, model.HasIntercept, context.Workers);
    }
}
