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
public abstract partial class AdditiveFit
{
    // Under a robust loss the smoothness is chosen again for this many rounds, and then stays so that they can end.
    private const int TuningRounds = 3;

    // One curve's larger basis can lay bare what another lacks.
    private const int GrowthRounds = 3;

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

    internal AdditiveModel Model { get; }

    /// <summary>The least-squares fit within this one: under a family, that of the working response.</summary>
    internal virtual AdditiveFit Working => this;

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
        FitContext context) => Empty(blocks, responses, intercept, context, TermLimit.Fitted);

    /// <summary>The same, for a fitter with another limit on curves.</summary>
    internal static AdditiveFit[] Empty(
        IReadOnlyList<Block> blocks,
        IReadOnlyList<ReadOnlyMemory<double>> responses,
        bool intercept,
        FitContext context,
        int mostCurves)
    {
        var models = new AdditiveModel[responses.Count];
        var working = new ReadOnlyMemory<double>[responses.Count];
        for (int i = 0; i < models.Length; i++)
        {
            models[i] = new AdditiveModel(blocks, responses[i], intercept, context) { MostCurves = mostCurves };
            working[i] = MEstimation.Start(blocks, responses[i], intercept, context);
        }

        return Empty(models, working);
    }

    private static AdditiveFit[] Empty(AdditiveModel[] models, ReadOnlyMemory<double>[] working)
    {
        FitContext context = models[0].Context;
        HostedSmoother? plain = models[0].Blocks.Where(block => !block.Argument.IsEmpty)
            .Select(block => block.SmootherIn(context))
            .DefaultIfEmpty(context.Smoother)
            .FirstOrDefault(smoother => smoother.Plugin is not IBasisSmoother);
        return plain is null ? JointFit.Empty(models, working)
            : context.Smoothing != SmoothingCriterion.Reml ? BackfittedFit.Empty(models, working)
            : throw new ModelException($"REML needs a smoother with a basis, and '{plain.Name}' has none");
    }

    /// <summary>
    /// Fits exactly these blocks as a candidate in a search: the selector chooses the shape and smoothness of each.
    /// </summary>
    public AdditiveFit Tune(IEnumerable<int> blocks) =>
        Tune([.. blocks], SmoothingCriterion.Of(Model.Context.Selector), free: null);

    /// <summary>
    /// Fits exactly these blocks as the model to report: the study's <c>smoothing</c> chooses the smoothness, each
    /// basis grows as far as it needs to, and the fit is brought to rest under the study's loss.
    /// </summary>
    public AdditiveFit Complete(IEnumerable<int> blocks)
    {
        int[] chosen = [.. blocks];
        (AdditiveFit fit, bool converged) = MEstimation.Iterate(
            Model.Context.Loss,
            Model.Observed,
            TuneAndGrow(chosen).Polish(),
            last => (last.Response, last.Residuals()),
            (last, pseudoData, round) =>
            {
                AdditiveFit next = last.Refit(last.Model, pseudoData);
                return (round < TuningRounds ? next.TuneAndGrow(chosen) : next).Polish();
            });

        // Only a fit that the rounds made, and that nobody else holds yet, can have failed to converge.
        fit.lossConverged &= converged;
        return fit;
    }

    /// <summary>Refits every block, with one changed.</summary>
    public abstract AdditiveFit With(int block, Setting setting);

    /// <summary>As <see cref="With(int, Setting)"/>, but only precisely enough to screen candidates.</summary>
    public virtual AdditiveFit Screen(int block, Setting setting) => With(block, setting);

    /// <summary>Refits at the same settings, with other values in one block, as when an index has turned.</summary>
    public abstract AdditiveFit Replace(int block, Block replacement);

    /// <summary>Fits the same blocks at the same settings to another response.</summary>
    public AdditiveFit For(ReadOnlyMemory<double> response) => Refit(
        Model with { Observed = response },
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
        [.. Blocks.Select((block, j) => Math.Max(DegreesOfFreedomOf(j), IsFlat(j) ? 1 : 0))],
        Response,
        Model.HasIntercept,
        Model.Context.Workers,
        dividesLongPieces: false,
        Model.RootWeights);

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

    /// <summary>Fits the same blocks at the same settings to another response, by weighted least squares.</summary>
    /// <param name="response">The response.</param>
    /// <param name="rootWeights">The root of each row's weight. They enter sums of squares, and not residuals.</param>
    internal AdditiveFit For(ReadOnlyMemory<double> response, ReadOnlyMemory<double> rootWeights) =>
        Refit(Model with { Observed = response, RootWeights = rootWeights }, response);

    /// <summary>Refits with a setting for every block: precisely, or only enough to screen.</summary>
    internal abstract AdditiveFit With(Setting[] settings, bool screening);

    /// <summary>Lets the selector choose the shape and smoothness of some kept blocks, and holds the others'.</summary>
    internal AdditiveFit Retune(int[] blocks) => Tune(Kept, SmoothingCriterion.Of(Model.Context.Selector), blocks);

    /// <summary>
    /// For a fit with every block dropped: the same, with larger bases for the blocks that plainly need them. A search
    /// that started from the usual bases would drop a curve of many waves.
    /// </summary>
    internal AdditiveFit ReadyForSearch()
    {
        int[] all = [.. Enumerable.Range(0, Blocks.Count)];
        return Array.Exists(all, j => Placed(j) is not null) && With(Admit(all), screening: true).Grow(all) is { } grown
            ? grown.With(new Setting[all.Length], screening: false)
            : this;
    }

    /// <summary>A block with the basis that it is fitted in, or null if it has none.</summary>
    internal abstract Block? Placed(int block);

    /// <summary>The f of a block that is an interaction.</summary>
    internal abstract Interaction InteractionOf(int block);

    /// <summary>A block's part of the fitted value at each row.</summary>
    internal double[] Effect(int block)
    {
        Block given = Blocks[block];
        double[] effect = new double[Response.Length];
        if (given.IsInteraction)
        {
            InteractionOf(block).AddTo(given.Argument.Span, given.Margins[1].Argument.Span, effect);
        }
        else if (given.Argument.IsEmpty)
        {
            Vectors.AddScaled(effect, Slope(block), given.Multiplier.Span);
        }
        else
        {
            Curve(block).Evaluate(given.Argument.Span, effect);
            Vectors.Multiply(given.Multiplier.Span, effect, effect);
        }

        return effect;
    }

    private protected abstract Trial BestTrial(int block);

    /// <param name="blocks">The blocks to keep.</param>
    /// <param name="criterion">What chooses.</param>
    /// <param name="free">Those whose settings it may change; null for all.</param>
    private protected abstract AdditiveFit Tune(int[] blocks, SmoothingCriterion criterion, int[]? free);

    /// <summary>Fits at the same settings. The model may have other weights, and blocks with larger bases.</summary>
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

    // A cycle or an interaction that was kept, and came out flat, may be biased as any line may.
    private bool IsFlat(int block) =>
        Settings[block].Shape != Shape.Dropped && !Blocks[block].Argument.IsEmpty && !Blocks[block].HasLine;

    private AdditiveFit TuneAndGrow(int[] blocks)
    {
        AdditiveFit fit = Tune(blocks, Model.Context.Smoothing, free: null);
        for (int round = 0; round < GrowthRounds && fit.Grow(blocks) is { } grown; round++)
        {
            fit = grown.Tune(blocks, Model.Context.Smoothing, free: null);
        }

        return fit;
    }

    // The fit with a larger basis for each of these blocks that needs one; null if none does, or there is no room.
    // It is only the start of another fit, and so is not brought to rest.
    private AdditiveFit? Grow(int[] blocks)
    {
        int[] placed = Array.FindAll(blocks, j => Placed(j) is not null);
        if (placed.Length == 0)
        {
            return null;
        }

        double[] residuals = Residuals();
        Block[] larger = [.. Blocks];
        Setting[] settings = [.. Settings];
        int functions = Enumerable.Range(0, Blocks.Count).Sum(j => Placed(j)?.BasisSize ?? 0);
        Model.Context.Workers.For(placed.Length, k =>
        {
            if (new BasisGrowth(this, placed[k], residuals).Grown() is var (block, setting))
            {
                (larger[placed[k]], settings[placed[k]]) = (block, setting);
                Interlocked.Add(ref functions, block.BasisSize - Placed(placed[k])!.BasisSize);
            }
        });

        return larger.SequenceEqual(Blocks) || functions > Model.MostCurves * TermLimit.FunctionsPerCurve
            ? null
            : Refit(Model with { Blocks = larger }, Response).With(settings, screening: true);
    }
}
