using System.Buffers;

namespace ModelHost.Numerics;

/// <summary>A fit by backfitting, which any smoother allows. Its degrees of freedom are 1 + sum(trace - 1).</summary>
internal sealed class BackfittedFit : AdditiveFit
{
    // Settings stay as they are after this many cycles, so that two near ties cannot alternate for ever.
    private const int MaxTuningCycles = 10;

    // With this many rows a block, a smoother that sets its own smoothness cannot use up the rows.
    private const int AmpleRows = 100;

    private readonly bool isAtRest;

    // How closely backfitting was taken to rest, or infinity if the fit has just been changed.
    private readonly double tolerance;

    // NaN until asked for: an adaptive smoother's degrees of freedom take several smooths.
    private readonly double[] degrees;

    private BackfittedFit(
        AdditiveModel model,
        Backfitter state,
        BackfittedFit? origin = null,
        bool isAtRest = true,
        double tolerance = double.PositiveInfinity)
        : base(model)
    {
        State = state;
        NoiseDegrees = origin is not null && ReferenceEquals(origin.Model, model)
            ? origin.NoiseDegrees
            : new NoiseDegrees(state.Design, state.Response);
        (this.isAtRest, this.tolerance) = (isAtRest, tolerance);
        ResidualSumOfSquares = state.SumOfSquares(state.Residuals);
        degrees = new double[state.Settings.Length];
        Array.Fill(degrees, double.NaN);
    }

    public override ReadOnlyMemory<double> Response => State.Response;

    public override IReadOnlyList<Setting> Settings => State.Settings;

    public override double ResidualSumOfSquares { get; }

    public override double DegreesOfFreedom
    {
        get
        {
            // Threads that ask at once would otherwise each call the smoother.
            lock (degrees)
            {
                if (Array.Exists(degrees, double.IsNaN))
                {
                    Design.SmoothingWorkers.For(degrees.Length, j => OwnDegrees(j));
                }
            }

            return (Design.HasIntercept || State.System.HasPlainCurve ? 1 : 0) + Vectors.Sum(degrees);
        }
    }

    public override double Intercept
    {
        get
        {
            double intercept = Design.HasIntercept ? State.Level : 0;
            for (int j = 0; j < Settings.Count; j++)
            {
                intercept -= Blocks[j].Argument.IsEmpty ? Slope(j) * Design.Columns[Design.LineOf(j)].Centre : 0;
            }

            return intercept;
        }
    }

    public Backfitter State { get; }

    /// <summary>Shared by all the fits that a search reaches from one model.</summary>
    public NoiseDegrees NoiseDegrees { get; }

    private protected override bool IsAtRest => isAtRest;

    private BackfittingDesign Design => State.Design;

    // Whether every smoother has settled the smoothness itself.
    private bool IsSelfTuned =>
        Array.TrueForAll(Design.Smoothers, own => own is null or BlockSmoother { Levels.Count: 1 });

    public static AdditiveFit[] Empty(AdditiveModel[] models, ReadOnlyMemory<double>[] responses)
    {
        var design = new BackfittingDesign(models[0]);
        return [.. models.Select((model, i) => new BackfittedFit(model, new Backfitter(design, responses[i])))];
    }

    public override AdditiveFit With(int block, Setting setting) =>
        Next(Model, next => next.Set(Changed(block, setting)), Convergence.Searching);

    public override AdditiveFit Screen(int block, Setting setting) =>
        Next(Model, next => next.Set(Changed(block, setting)), Convergence.Screening);

    public override AdditiveFit Replace(int block, Block replacement)
    {
        AdditiveModel changed = Model.Replace(block, replacement);
        var design = new BackfittingDesign(changed, Design);
        return design.LineOf(block) == Design.LineOf(block)
            && (design.Smoothers[block] is not null || Settings[block].Shape != Shape.Curve)
            ? Next(changed, next => next.Replace(block, design), Convergence.Searching)
            : throw new ArgumentException("A block's replacement must allow the same shapes.", nameof(replacement));
    }

    public override double DegreesOfFreedomOf(int block) => OwnDegrees(block) + (HoldsLevel(block) ? 1 : 0);

    public override SmoothingParameter? SmoothingOf(int block) => Settings[block].Shape == Shape.Curve
        ? Measure(block, Design.Smoothers[block]!.Parameter)
        : null;

    public override double Slope(int block) => Coefficient(Design.ColumnsOf(block, Shape.Constant).Start);

    public override Curve Curve(int block)
    {
        if (Settings[block].Shape == Shape.Curve)
        {
            Curve curve = Design.Smoothers[block] is BlockSmoother plain
                ? plain.Interpolate(State.EffectOf(block))
                : Alone(block).Curve(0);
            return HoldsLevel(block) ? curve.Affine(1, State.Level, 0) : curve;
        }

        int line = Design.LineOf(block);
        double constant = Blocks[block].Multiplier.IsEmpty ? 0 : Slope(block), slope = Coefficient(line);
        return Curves.Line(Blocks[block].Argument.Span, constant - slope * Design.Columns[line].Centre, slope);
    }

    public override double[] Residuals() => RowWeights.Remove(Design.RootWeights.Span, State.Residuals);

    internal override AdditiveFit With(Setting[] settings, bool screening) =>
        Next(Model, next => next.Set(settings), screening ? Convergence.Screening : Convergence.Searching);

    internal override Block? Placed(int block) => (Design.Smoothers[block] as PenalizedSmoother)?.Placed;

    internal override Interaction InteractionOf(int block)
    {
        if (Settings[block].Shape != Shape.Curve)
        {
            return new Interaction(0, [], []);
        }

        // Its effect has mean zero, as every plain one has here, and its products need not.
        Interaction products = Alone(block).InteractionOf(0);
        double[] values = new double[Response.Length];
        products.AddTo(Blocks[block].Argument.Span, Blocks[block].Margins[1].Argument.Span, values);
        double mean = RowWeights.Level(Design.RootWeights.Span, RowWeights.Apply(Design.RootWeights.Span, values));
        return products with { Level = (HoldsLevel(block) ? State.Level : 0) - mean };
    }

    /// <summary>What the fit costs without a block.</summary>
    public double OtherDegrees(int block) => DegreesOfFreedom - DegreesOfFreedomOf(block);

    /// <summary>What a block costs, apart from any level that it holds.</summary>
    public double OwnDegrees(int block)
    {
        if (double.IsNaN(degrees[block]))
        {
            Setting setting = Settings[block];
            degrees[block] = setting.Shape == Shape.Curve
                ? Measure(block, Design.Smoothers[block]!.DegreesOfFreedom) - SharedLevel(block)
                : State.System.RankOf(block, setting.Shape);
        }

        return degrees[block];
    }

    private protected override Curve? SmoothersErrors(int block) =>
        Settings[block].Shape == Shape.Curve && Design.Smoothers[block] is BlockSmoother plain
            ? Measure(block, plain.StandardErrors)
            : null;

    private protected override Trial BestTrial(int block) =>
        new BlockTrials(this, block, Model.Selector).Best(Shape.Dropped, withLine: true);

    private protected override AdditiveFit Tune(int[] blocks, SmoothingCriterion smoothing, int[]? free)
    {
        var criterion = new Criterion(smoothing, Response.Length);
        Setting[] start = Admit(blocks);
        if (IsSelfTuned && free is null && AsCurves(start, criterion) is { } curves)
        {
            return curves;
        }

        // A selector weighs a line beside the curves. Otherwise the smoother is fitted as it is: a line is a
        // candidate only if the smoother's own curves end in one, or a search has chosen it.
        bool[] withLine = new bool[start.Length];
        foreach (int j in blocks)
        {
            withLine[j] = !criterion.IsAutomatic
                || Settings[j].Shape == Shape.Line
                || Design.Smoothers[j] is not BlockSmoother plain
                || (plain.Levels.Count > 1 || IsSelfTuned) && plain.ReproducesLines(plain.Levels[^1]);
        }

        BackfittedFit fit = isAtRest && tolerance <= Convergence.Searching && start.SequenceEqual(Settings)
            ? this
            : Next(Model, next => next.Set(start), Convergence.Searching);
        for (int cycle = 0; cycle < MaxTuningCycles; cycle++)
        {
            BackfittedFit before = fit;
            foreach (int j in (free ?? blocks).Where(j => !Blocks[j].Argument.IsEmpty))
            {
                fit = fit.Improve(j, criterion, withLine[j]);
            }

            if (fit == before)
            {
                break;
            }

            fit = fit.Next(Model, _ => { }, Convergence.Searching);

            // A lone block's partial residuals are the response, so another cycle would repeat this one.
            if (blocks.Length == 1)
            {
                break;
            }
        }

        return fit;
    }

    private protected override AdditiveFit Refit(AdditiveModel model, ReadOnlyMemory<double> response)
    {
        bool hasSameWeights = model.RootWeights.Equals(Model.RootWeights);
        if (hasSameWeights && model.Blocks == Blocks)
        {
            return Next(model, next => next.Replace(response), Convergence.Searching);
        }

        var design = new BackfittingDesign(model, hasSameWeights ? Design : null);
        return new BackfittedFit(model, new Backfitter(design, response)).With(State.Settings, screening: false);
    }

    private protected override AdditiveFit Polish() => Convergence.IsWorthPolishing(Response.Length, IsSelfTuned)
        ? Next(Model, _ => { }, Convergence.Reporting)
        : this;

    // A smoother with one level has settled the smoothness itself, and is overruled only for want of rows.
    private BackfittedFit? AsCurves(Setting[] start, Criterion criterion)
    {
        Setting[] settings = [.. start];
        for (int j = 0; j < settings.Length; j++)
        {
            bool isNew = Settings[j].Shape == Shape.Dropped && start[j].Shape != Shape.Dropped;
            if (isNew && Design.Smoothers[j] is BlockSmoother plain)
            {
                // Whether a coefficient varies at all is still the criterion's to say.
                if (!Blocks[j].Multiplier.IsEmpty)
                {
                    return null;
                }

                settings[j] = new Setting(Shape.Curve, plain.Levels[0]);
            }
        }

        BackfittedFit curves = Next(Model, next => next.Set(settings), Convergence.Searching);
        bool hasRows = Response.Length >= AmpleRows * start.Length || criterion.Affords(curves.DegreesOfFreedom);
        return hasRows ? curves : null;
    }

    private BackfittedFit Improve(int block, Criterion criterion, bool withLine)
    {
        Design.Workers.Cancellation.ThrowIfCancellationRequested();
        Trial best = new BlockTrials(this, block, criterion).Best(Blocks[block].LinearShape, withLine);
        bool mustMove = Settings[block].Shape == Shape.Line && !withLine;
        if (best.Setting == Settings[block]
            || !(mustMove || criterion.Improves(best, ResidualSumOfSquares, DegreesOfFreedom)))
        {
            return this;
        }

        var next = new Backfitter(State);
        next.Set(Changed(block, best.Setting));
        return new BackfittedFit(Model, next, this);
    }

    private BackfittedFit Next(AdditiveModel model, Action<Backfitter> change, double tolerance)
    {
        var next = new Backfitter(State);
        change(next);
        bool rests = Convergence.Reach(next, tolerance);
        return new BackfittedFit(model, next, this, rests, tolerance);
    }

    private Setting[] Changed(int block, Setting setting)
    {
        Setting[] settings = [.. Settings];
        settings[block] = setting;
        return settings;
    }

    private double Coefficient(int column) => State.Coefficients[column] * Design.Columns[column].Scale;

    // Some figure of a curve, from its partial residuals and its smoothness.
    private T Measure<T>(int block, Func<ReadOnlySpan<double>, Setting, T> figure)
    {
        double[] buffer = ArrayPool<double>.Shared.Rent(Response.Length);
        Span<double> partialResiduals = buffer.AsSpan(0, Response.Length);
        State.WritePartialResiduals(block, partialResiduals);
        T result = figure(partialResiduals, Settings[block]);
        ArrayPool<double>.Shared.Return(buffer);
        return result;
    }

    private PenalizedFit Alone(int block) => Measure(block, ((PenalizedSmoother)Design.Smoothers[block]!).Fit);

    // The levels of a curve for each category add up to the intercept, so the last of them costs nothing.
    private int SharedLevel(int block) =>
        Blocks[block].Multiplier.IsEmpty ? 0 : 1 - State.System.RankOf(block, Shape.Constant);

    private bool HoldsLevel(int block) =>
        !Design.HasIntercept
        && Design.IsPlainCurve(block, Settings[block])
        && !Enumerable.Range(0, block).Any(j => Design.IsPlainCurve(j, Settings[j]));
}
