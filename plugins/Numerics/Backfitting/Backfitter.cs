using System.Buffers;

namespace ModelHost.Numerics;

/// <summary>
/// The working state of backfitting: the response is linear columns, plus an effect per curve, plus the residuals. A
/// curve's effect is its smoother's own output, less the level, which the constant column holds.
/// </summary>
/// <remarks>
/// Lags of one series are nearly collinear, and plain sweeps trade slopes between them very slowly. So after each sweep
/// one least-squares step moves all slopes at once. It does not make the residuals orthogonal to a curve's line, which
/// would change the estimator. It restores the product that the curve's own smoother left, so the step is 0 exactly
/// when plain backfitting has come to rest.
/// </remarks>
internal sealed class Backfitter
{
    // Below this share of the response's sum of squares a fit is exact, and exact fits tie.
    private const double Resolution = 1e-13;

    private readonly double[]?[] effects;

    // Per column, its product with the residuals just after its curve was smoothed; 0 for least-squares columns.
    private readonly double[] targets;

    /// <summary>Starts with every block dropped.</summary>
    public Backfitter(BackfittingDesign design, ReadOnlyMemory<double> response)
    {
        Design = design;
        Response = response;
        Settings = new Setting[design.Blocks.Count];
        Coefficients = new double[design.Columns.Length];
        targets = new double[design.Columns.Length];
        effects = new double[Settings.Length][];
        Residuals = RowWeights.Apply(Roots, response.Span);
        Level = design.HasIntercept ? RowWeights.Level(Roots, Residuals) : 0;
        RowWeights.AddLevel(Roots, Residuals, -Level);
        LeastSumOfSquares = Resolution * Vectors.SumOfSquares(Residuals);
        System = new LinearSystem(design, Settings);
    }

    /// <summary>Copies another, so as to start from where it ended.</summary>
    public Backfitter(Backfitter other)
    {
        (Design, Response, System) = (other.Design, other.Response, other.System);
        (Level, LeastSumOfSquares) = (other.Level, other.LeastSumOfSquares);
        Settings = (Setting[])other.Settings.Clone();
        Coefficients = (double[])other.Coefficients.Clone();
        Residuals = (double[])other.Residuals.Clone();
        targets = (double[])other.targets.Clone();
        effects = Array.ConvertAll(other.effects, effect => (double[]?)effect?.Clone());
    }

    public BackfittingDesign Design { get; private set; }

    public ReadOnlyMemory<double> Response { get; private set; }

    public Setting[] Settings { get; }

    public LinearSystem System { get; private set; }

    /// <summary>The constant beside the centred columns and curves.</summary>
    public double Level { get; private set; }

    /// <summary>One per column of the design, and 0 for the constant and for those of curves.</summary>
    public double[] Coefficients { get; }

    /// <summary>In a weighted fit, these and the effects are times the root of each row's weight.</summary>
    public double[] Residuals { get; }

    public double LeastSumOfSquares { get; }

    public int PackedLength => 1 + Parts.Sum(part => part.Length);

    private ReadOnlySpan<double> Roots => Design.RootWeights.Span;

    private IEnumerable<double[]> Parts => effects.Prepend(Residuals).Prepend(Coefficients).OfType<double[]>();

    public ReadOnlySpan<double> EffectOf(int block) => effects[block];

    public double SumOfSquares(ReadOnlySpan<double> residuals) =>
        Math.Max(Vectors.SumOfSquares(residuals), LeastSumOfSquares);

    /// <summary>Changes the settings. New curves start as lines fitted jointly, and are then smoothed once.</summary>
    public void Set(Setting[] settings)
    {
        Setting[] before = [.. Settings];
        for (int j = 0; j < settings.Length; j++)
        {
            if (settings[j].Shape != Settings[j].Shape)
            {
                Remove(j, Residuals);
                Forget(j, Coefficients);
                Forget(j, targets);
                effects[j] = null;
                Settings[j] = settings[j].Shape == Shape.Curve ? new Setting(Shape.Line) : settings[j];
            }
        }

        if (!before.AsSpan().SequenceEqual(Settings))
        {
            var lines = new LinearSystem(Design, Settings);
            if (!lines.HasPlainCurve)
            {
                ReleaseLevel(Residuals, targets);
                Level = Design.HasIntercept ? Level : 0;
            }

            Move(lines.Step(Residuals, targets).Changes);
        }

        bool IsNewCurve(int j) => settings[j].Shape == Shape.Curve && settings[j] != before[j];
        int[] curves = [.. Enumerable.Range(0, settings.Length).Where(IsNewCurve)];
        Action[] tasks =
        [
            () => Array.ForEach(curves, j => StartCurve(j, settings[j])),

            // The linear step needs each smoother's response to a line, which a spare thread can find meanwhile.
            () => Array.ForEach(curves, j => Design.Smoothers[j]!.LineGain(settings[j])),
        ];
        (curves.Length > 1 ? Design.SmoothingWorkers : Workers.Serial).For(tasks.Length, task => tasks[task]());
        System = new LinearSystem(Design, Settings);
    }

    /// <summary>Moves to a design in which one block has other values.</summary>
    public void Replace(int block, BackfittingDesign design)
    {
        Setting[] settings = [.. Settings];
        Remove(block, Residuals);
        Forget(block, Coefficients);
        Forget(block, targets);
        (effects[block], Settings[block], Design) = (null, new Setting(Shape.Dropped), design);
        Set(settings);
    }

    /// <summary>Moves to a response that is near the present one.</summary>
    public void Replace(ReadOnlyMemory<double> response)
    {
        Vectors.AddScaled(Residuals, -1, Roots.IsEmpty ? Response.Span : RowWeights.Apply(Roots, Response.Span));
        Vectors.AddScaled(Residuals, 1, Roots.IsEmpty ? response.Span : RowWeights.Apply(Roots, response.Span));
        Response = response;
        Move(System.Step(Residuals, targets).Changes);
    }

    /// <summary>
    /// Smooths the partial residuals of each curve in turn, and returns the sum of the squared changes.
    /// </summary>
    public double Sweep()
    {
        Design.Workers.Cancellation.ThrowIfCancellationRequested();
        double change = 0;
        for (int j = 0; j < Settings.Length; j++)
        {
            change += effects[j] is null ? 0 : Smooth(j);
        }

        return change;
    }

    /// <inheritdoc cref="LinearSystem.Step"/>
    public (double[] Changes, double Size) Step(LinearSystem system) => system.Step(Residuals, targets);

    /// <summary>Adds a multiple of each column to the fit.</summary>
    public void Move(double[] changes)
    {
        Level += changes[BackfittingDesign.Constant] * Design.Columns[BackfittingDesign.Constant].Scale;
        Subtract(changes, Residuals);
        for (int j = 0; j < Settings.Length; j++)
        {
            (int start, int end) = Design.ColumnsOf(j, Settings[j].Shape);
            for (int column = start; column < end; column++)
            {
                if (effects[j] is { } effect)
                {
                    Vectors.AddScaled(effect, changes[column], Design.Columns[column].Values);
                }
                else
                {
                    Coefficients[column] += changes[column];
                }
            }
        }
    }

    /// <summary>What a block's smoother is given: the response less all other blocks.</summary>
    public void WritePartialResiduals(int block, Span<double> partial)
    {
        Residuals.CopyTo(partial);
        Remove(block, partial);
        RowWeights.AddLevel(Roots, partial, Design.Blocks[block].Multiplier.IsEmpty ? Level : 0);
    }

    /// <summary>
    /// What the fit would be if one block were dropped, constant or a line, with every slope following.
    /// </summary>
    /// <returns>The sum of squares, the block's degrees of freedom, and its partial residuals.</returns>
    public (double SumOfSquares, int Rank, double[] PartialResiduals) Try(int block, Shape shape)
    {
        Setting[] settings = [.. Settings];
        settings[block] = new Setting(shape);
        var system = new LinearSystem(Design, settings);
        double[] residuals = (double[])Residuals.Clone(), aims = (double[])targets.Clone();
        Remove(block, residuals);
        Forget(block, aims);
        if (!system.HasPlainCurve)
        {
            ReleaseLevel(residuals, aims);
        }

        double[] changes = system.Step(residuals, aims).Changes;
        Subtract(changes, residuals);
        double sumOfSquares = SumOfSquares(residuals);

        (int start, int end) = Design.ColumnsOf(block, shape);
        for (int column = start; column < end; column++)
        {
            Vectors.AddScaled(residuals, changes[column], Design.Columns[column].Values);
        }

        double level = (Design.HasIntercept || system.HasPlainCurve ? Level : 0)
            + changes[BackfittingDesign.Constant] * Design.Columns[BackfittingDesign.Constant].Scale;
        RowWeights.AddLevel(Roots, residuals, Design.Blocks[block].Multiplier.IsEmpty ? level : 0);
        return (sumOfSquares, system.RankOf(block, shape), residuals);
    }

    /// <summary>Writes all that a sweep changes to one vector, whose parts are on the scale of the residuals.</summary>
    public void Pack(Span<double> packed)
    {
        packed[0] = Level / Design.Columns[BackfittingDesign.Constant].Scale;
        packed = packed[1..];
        foreach (double[] part in Parts)
        {
            part.CopyTo(packed);
            packed = packed[part.Length..];
        }
    }

    public void Unpack(ReadOnlySpan<double> packed)
    {
        Level = packed[0] * Design.Columns[BackfittingDesign.Constant].Scale;
        packed = packed[1..];
        foreach (double[] part in Parts)
        {
            packed[..part.Length].CopyTo(part);
            packed = packed[part.Length..];
        }
    }

    private void StartCurve(int block, Setting setting)
    {
        Remove(block, Residuals);
        Forget(block, Coefficients);
        effects[block] = new double[Residuals.Length];
        Settings[block] = setting;
        Smooth(block);
    }

    // The smoother sees the response with its level, as its author would call it, and sets the level itself.
    private double Smooth(int block)
    {
        double[] effect = effects[block]!, buffer = ArrayPool<double>.Shared.Rent(effect.Length);
        Span<double> smooth = buffer.AsSpan(0, effect.Length);
        bool isPlain = Design.Blocks[block].Multiplier.IsEmpty;
        Vectors.AddScaled(Residuals, 1, effect);
        RowWeights.AddLevel(Roots, Residuals, isPlain ? Level : 0);
        Design.Smoothers[block]!.Smooth(Residuals, Settings[block], smooth);
        Vectors.AddScaled(Residuals, -1, smooth);
        if (isPlain)
        {
            Level = RowWeights.Level(Roots, smooth);
            RowWeights.AddLevel(Roots, smooth, -Level);
            Aim(BackfittingDesign.Constant);
        }

        // The levels of a curve for each category add up to the model's. One is held at 0, or they would drift apart.
        (int start, int end) = Design.ColumnsOf(block, Shape.Curve);
        if (!isPlain && System.IsRedundant(start))
        {
            double[] multiplier = Design.Columns[start].Values;
            double level = Vectors.Dot(multiplier, smooth);
            Vectors.AddScaled(smooth, -level, multiplier);
            Vectors.AddScaled(Residuals, level, multiplier);
        }

        for (int column = start; column < end; column++)
        {
            Aim(column);
        }

        Vectors.AddScaled(effect, -1, smooth);
        double change = Vectors.SumOfSquares(effect);
        smooth.CopyTo(effect);
        ArrayPool<double>.Shared.Return(buffer);
        return change;
    }

    private void Aim(int column) => targets[column] = Vectors.Dot(Design.Columns[column].Values, Residuals);

    // With no plain curve to set it, the level is the least-squares intercept, or else 0.
    private void ReleaseLevel(Span<double> residuals, double[] aims)
    {
        aims[BackfittingDesign.Constant] = 0;
        RowWeights.AddLevel(Roots, residuals, Design.HasIntercept ? 0 : Level);
    }

    // Gives a block's part of the fit back to some residuals.
    private void Remove(int block, Span<double> residuals)
    {
        if (effects[block] is { } effect)
        {
            Vectors.AddScaled(residuals, 1, effect);
            return;
        }

        (int start, int end) = Design.ColumnsOf(block, Settings[block].Shape);
        for (int column = start; column < end; column++)
        {
            Vectors.AddScaled(residuals, Coefficients[column], Design.Columns[column].Values);
        }
    }

    private void Forget(int block, double[] perColumn)
    {
        (int start, int end) = Design.ColumnsOf(block, Shape.Curve);
        perColumn.AsSpan(start..end).Clear();
    }

    private void Subtract(double[] changes, Span<double> residuals)
    {
        for (int column = 0; column < changes.Length; column++)
        {
            if (changes[column] != 0)
            {
                Vectors.AddScaled(residuals, -changes[column], Design.Columns[column].Values);
            }
        }
    }
}
