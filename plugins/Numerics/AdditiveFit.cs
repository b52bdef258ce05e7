namespace ModelHost.Numerics;

/// <summary>
/// The engine behind every fitter that smooths: an immutable fit of a sum of blocks, from which a search steps to its
/// neighbours. Each curve is the study's smoother applied to that curve's partial residuals. A smoother with a basis
/// reaches that point in one solve from cross-products, and any other by backfitting.
/// </summary>
/// <remarks>
/// The fitted value is <see cref="Intercept"/>, plus <see cref="Slope"/> times each plain column, plus
/// <see cref="Curve"/> (times any multiplier) of the other blocks.
/// </remarks>
public abstract class AdditiveFit
{
    // Under a robust loss the smoothness is chosen again for this many rounds, and then stays so that they can end.
    private const int TuningRounds = 3;

    private ConfidenceBands? bands;
    private bool lossConverged = true;

    private protected AdditiveFit(AdditiveModel model) => Model = model;

    /// <summary>The summands.</summary>
    public IReadOnlyList<Block> Blocks => Model.Blocks;

    /// <summary>What was fitted: the response, or its pseudo-data under a robust loss.</summary>
    public abstract ReadOnlyMemory<double> Response { get; }

    /// <summary>How each block enters.</summary>
    public abstract IReadOnlyList<Setting> Settings { get; }

    /// <summary>The positions of the blocks that are not dropped.</summary>
    public int[] Kept => [.. Enumerable.Range(0, Settings.Count).Where(j => Settings[j].Shape != Shape.Dropped)];

    /// <summary>The sum of squares of <see cref="Residuals"/>, which is what the selector sees.</summary>
    public abstract double ResidualSumOfSquares { get; }

    /// <summary>The effective number of parameters, the intercept included.</summary>
    public abstract double DegreesOfFreedom { get; }

    /// <summary>The selector's score.</summary>
    public double Score => Model.Selector.Score(ResidualSumOfSquares, DegreesOfFreedom);

    /// <summary>False if backfitting, or the rounds of a robust loss, ran out of steps.</summary>
    public bool Converged => lossConverged && IsAtRest;

    /// <summary>The constant, beside which each plain curve or line has mean zero; 0 if the model has none.</summary>
    public abstract double Intercept { get; }

    private protected AdditiveModel Model { get; }

    private protected virtual bool IsAtRest => true;

    /// <summary>The fit of each response with every block dropped. The work on the blocks is done once, here.</summary>
    /// <param name="blocks">The summands. Their bases are ignored, since the study's smoother gives the curves.</param>
    /// <param name="responses">One or more responses, on the same rows as the blocks.</param>
    /// <param name="intercept">Whether to fit a constant. Without one, the first plain curve has a level.</param>
    /// <param name="context">The smoother, the criteria, the loss and the threads.</param>
    /// <exception cref="ModelException">REML is asked of a smoother with no basis.</exception>
    public static AdditiveFit[] Empty(
        IReadOnlyList<Block> blocks,
        IReadOnlyList<ReadOnlyMemory<double>> responses,
        bool intercept,
        FitContext context)
    {
        var models = new AdditiveModel[responses.Count];
        var working = new ReadOnlyMemory<double>[responses.Count];
        for (int i = 0; i < models.Length; i++)
        {
            models[i] = new AdditiveModel(blocks, responses[i], intercept, context);
            working[i] = MEstimation.Start(blocks, responses[i], intercept, context);
        }

        return context.Smoother.Plugin is IBasisSmoother ? JointFit.Empty(models, working)
            : context.Smoothing != SmoothingCriterion.Reml ? BackfittedFit.Empty(models, working)
            : throw new ModelException($"REML needs a smoother with a basis, and '{context.Smoother.Name}' has none");
    }

    /// <summary>
    /// Fits exactly these blocks as a candidate in a search: the selector chooses the shape and smoothness of each.
    /// </summary>
    public AdditiveFit Tune(IEnumerable<int> blocks) =>
        Tune([.. blocks], SmoothingCriterion.Of(Model.Context.Selector));

    /// <summary>
    /// Fits exactly these blocks as the model to report: the study's <c>smoothing</c> chooses the smoothness, and the
    /// fit is brought to rest under the study's loss.
    /// </summary>
    public AdditiveFit Complete(IEnumerable<int> blocks)
    {
        int[] chosen = [.. blocks];
        FitContext context = Model.Context;
        SmoothingCriterion smoothing = context.Smoothing;
        (AdditiveFit fit, bool converged) = MEstimation.Iterate(
            context.Loss,
            Model.Observed,
            Tune(chosen, smoothing).Polish(),
            last => (last.Response, last.Residuals()),
            (last, pseudoData, round) =>
            {
                AdditiveFit next = last.Refit(Model, pseudoData);
                return (round < TuningRounds ? next.Tune(chosen, smoothing) : next).Polish();
            });

        // Only a fit that the rounds made, and that nobody else holds yet, can have failed to converge.
        fit.lossConverged &= converged;
        return fit;
    }

    /// <summary>Refits every block, with one changed.</summary>
    public abstract AdditiveFit With(int block, Setting setting);

    /// <summary>As <see cref="With"/>, but only precisely enough to screen good candidates from bad.</summary>
    public virtual AdditiveFit Screen(int block, Setting setting) => With(block, setting);

    /// <summary>Refits at the same settings, with other values in one block, as when an index has turned.</summary>
    public abstract AdditiveFit Replace(int block, Block replacement);

    /// <summary>Fits the same blocks at the same settings to another response.</summary>
    public AdditiveFit For(ReadOnlyMemory<double> response) => Refit(
        new AdditiveModel(Blocks, response, Model.HasIntercept, Model.Context),
        MEstimation.Start(Blocks, response, Model.HasIntercept, Model.Context));

    /// <summary>
    /// The selector's choice for one block among dropping it, a line and a curve of each smoothness, with the score
    /// that it promises; null if that is no gain. Backfitting holds the other curves, so check with <see
    /// cref="Beats"/>.
    /// </summary>
    public (Setting Setting, double Score)? BestChange(int block)
    {
        Trial best = BestTrial(block);
        return Model.Selector.Improves(best, ResidualSumOfSquares, DegreesOfFreedom)
            ? (best.Setting, Model.Selector.Score(best))
            : null;
    }

    /// <summary>Whether the selector prefers this fit to another by enough to matter.</summary>
    public bool Beats(AdditiveFit other) => Model.Selector.Improves(
        new Trial(default, ResidualSumOfSquares, DegreesOfFreedom), other.ResidualSumOfSquares, other.DegreesOfFreedom);

    /// <summary>What the score loses when a block is dropped, as a relative rise in the sum of squares.</summary>
    public double WeightOf(int block) => LeadOver(With(block, new Setting(Shape.Dropped)));

    /// <summary>The relative rise in the sum of squares that would bring the score up to another fit's, or 0.</summary>
    public double LeadOver(AdditiveFit other) =>
        Model.Selector.EquivalentRise(ResidualSumOfSquares, DegreesOfFreedom, other.Score);

    /// <summary>How a block enters, as terms.csv puts it.</summary>
    public TermForm FormOf(int block) => Settings[block].Shape == Shape.Dropped ? TermForm.Dropped
        : Settings[block].Shape == Blocks[block].LinearShape ? TermForm.Linear
        : TermForm.Smooth;

    /// <summary>What a block costs beyond the intercept: 0 dropped, 1 for a linear term.</summary>
    public abstract double DegreesOfFreedomOf(int block);

    /// <summary>The smoothness of a block in its smoother's own terms, or null if it is not a curve.</summary>
    public abstract SmoothingParameter? SmoothingOf(int block);

    /// <summary>The coefficient of a block in its <see cref="Block.LinearShape"/>.</summary>
    public abstract double Slope(int block);

    /// <summary>The f of a block that has an argument, in whatever shape.</summary>
    public abstract Curve Curve(int block);

    /// <summary><see cref="Response"/> less the fitted value at each row.</summary>
    public abstract double[] Residuals();

    /// <summary>The standard errors of the curves, bias included.</summary>
    public ConfidenceBands Bands() => bands ??= new ConfidenceBands(
        Blocks,
        [.. Blocks.Select((_, j) => DegreesOfFreedomOf(j))],
        Response,
        Model.HasIntercept,
        Model.Context.Workers);

    /// <summary>The uncertainty of the intercept and the slopes.</summary>
    public virtual PenalizedCovariance Covariance() =>
        Bands().Equivalent.Covariance(ResidualSumOfSquares / Math.Max(1, Response.Length - DegreesOfFreedom));

    /// <summary>A block's curve with the smoother's own standard errors, or else the <see cref="Bands"/>.</summary>
    internal CurveEstimate WithErrors(int block, CurveEstimate curve)
    {
        Curve? own = SmoothersErrors(block);
        double[] errors = own is null
            ? Bands().StandardErrors(block, [.. curve.X], [.. curve.Estimates])
            : [.. curve.X.Select(x => Math.Max(0, own.Evaluate(x)))];
        return curve with { StandardErrors = errors, HasSmoothersErrors = own is not null };
    }

    private protected virtual Curve? SmoothersErrors(int block) => null;

    private protected abstract Trial BestTrial(int block);

    private protected abstract AdditiveFit Tune(int[] blocks, SmoothingCriterion criterion);

    private protected abstract AdditiveFit Refit(AdditiveModel model, ReadOnlyMemory<double> response);

    /// <summary>Iterates to the precision of a reported fit.</summary>
    private protected virtual AdditiveFit Polish() => this;

    /// <summary>The settings with exactly these blocks in. Those that come in are linear.</summary>
    private protected Setting[] Admit(int[] blocks)
    {
        var settings = new Setting[Settings.Count];
        foreach (int j in blocks)
        {
            settings[j] = Settings[j].Shape == Shape.Dropped ? new Setting(Blocks[j].LinearShape) : Settings[j];
        }

        return settings;
    }
}
