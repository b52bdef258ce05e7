namespace ModelHost.Numerics;

/// <summary>What one block of a fit would leave and cost as a curve of each smoothness.</summary>
/// <param name="fit">The present fit.</param>
/// <param name="block">Which block.</param>
/// <param name="smoother">Its smoother.</param>
/// <param name="partialResiduals">What the smoother is given.</param>
/// <param name="withLine">Whether a line competes with the curves.</param>
internal sealed class CurveTrials(
    BackfittedFit fit, int block, BlockSmoother smoother, double[] partialResiduals, bool withLine)
{
    // A curve that adds fewer degrees of freedom to a line that its smoother reproduces is a line in all but name.
    private const double LeastCurvature = 0.25;

    // A smoother that adapts to the data is taken to spend at least this share of what it spends on noise.
    private const double LeastShare = 0.8;

    private readonly double otherDegrees = fit.OtherDegrees(block);
    private readonly bool freesLevel = FreesLevel(fit.State, block);
    private readonly double[] errors = GC.AllocateUninitializedArray<double>(partialResiduals.Length);

    // The latest smooth is kept, since a search often asks next for its degrees of freedom.
    private readonly double[] effect = GC.AllocateUninitializedArray<double>(partialResiduals.Length);
    private double? levelOfEffect;

    /// <summary>The levels in order of how closely they fit noise, whichever way the smoother lists them.</summary>
    public double[] LevelsFromSmoothToRough() =>
        smoother.Levels is [double first, .., double last] && OnNoise(first) < OnNoise(last)
            ? [.. smoother.Levels]
            : [.. smoother.Levels.Reverse()];

    /// <summary>A lower bound on <see cref="Degrees"/>, which costs a whole search one smooth.</summary>
    public double LeastDegrees(double level)
    {
        double onNoise = Math.Max(0, OnNoise(level)), standardError = Math.Sqrt(2 * onNoise);
        return Math.Max(1, LeastShare * (onNoise - standardError) - 1);
    }

    public double SumOfSquares(double level)
    {
        smoother.Smooth(partialResiduals, level, effect);
        levelOfEffect = level;
        effect.CopyTo(errors, 0);
        Vectors.AddScaled(errors, -1, partialResiduals);
        return fit.State.SumOfSquares(errors);
    }

    public double Degrees(double level) => level == levelOfEffect
        ? smoother.DegreesOfFreedom(partialResiduals, level, effect)
        : smoother.DegreesOfFreedom(partialResiduals, new Setting(Shape.Curve, level));

    /// <summary>The degrees of freedom, if the fit has this very curve and so has measured them.</summary>
    public double? KnownDegrees(double level) =>
        fit.Settings[block] == new Setting(Shape.Curve, level) ? fit.OwnDegrees(block) : null;

    public bool IsLineInAllButName(double level, double degrees) =>
        withLine
        && !freesLevel
        && degrees < (fit.Blocks[block].Multiplier.IsEmpty ? 1 : 2) + LeastCurvature
        && smoother.ReproducesLines(level);

    /// <summary>The whole fit, with a curve that has these figures.</summary>
    public Trial Trial(double level, double sumOfSquares, double degrees) =>
        new(new Setting(Shape.Curve, level), sumOfSquares, otherDegrees + (freesLevel ? 1 : 0) + degrees);

    private double OnNoise(double level) => smoother.Trace(level) ?? fit.NoiseDegrees.Of(block, level);

    // Without an intercept, the first plain curve also frees the level.
    private static bool FreesLevel(Backfitter state, int block) =>
        !state.Design.HasIntercept
        && state.Design.Blocks[block].Multiplier.IsEmpty
        && !state.Settings.Where((setting, j) => j != block && state.Design.IsPlainCurve(j, setting)).Any();
}
