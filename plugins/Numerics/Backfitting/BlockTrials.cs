namespace ModelHost.Numerics;

/// <summary>The settings that one block of a backfitted model could take, with the other curves held.</summary>
/// <param name="state">The present fit.</param>
/// <param name="block">Which block.</param>
/// <param name="otherDegrees">The degrees of freedom of all the rest.</param>
/// <param name="criterion">What chooses.</param>
internal sealed class BlockTrials(Backfitter state, int block, double otherDegrees, Criterion criterion)
{
    // A curve that adds fewer degrees of freedom to a line that its smoother reproduces is a line in all but name.
    private const double LeastCurvature = 0.25;

    /// <param name="levels">The smoother's values of smoothness, from rough to smooth.</param>
    /// <param name="simplest">The simplest shape to consider.</param>
    /// <param name="withLine">Whether a line competes with the curves. It stands in if the rows afford none.</param>
    public Trial Best(IReadOnlyList<double> levels, Shape simplest, bool withLine)
    {
        Block given = state.Design.Blocks[block];
        Trial? best = null;
        void Consider(Trial trial) => best = best is { } simpler ? criterion.Better(simpler, trial) : trial;

        if (simplest == Shape.Dropped)
        {
            Consider(Parametric(Shape.Dropped).Trial);
        }

        if (!given.Multiplier.IsEmpty)
        {
            Consider(Parametric(Shape.Constant).Trial);
        }

        if (!given.Argument.IsEmpty)
        {
            (Trial line, double[] besideLine) = Parametric(Shape.Line);
            bool isCurve = state.Settings[block].Shape == Shape.Curve;
            Trial? curve = BestCurve(isCurve ? state.PartialResiduals(block) : besideLine, levels, withLine);
            if (withLine || curve is null)
            {
                Consider(line);
            }

            if (curve is { } chosen)
            {
                Consider(chosen);
            }
        }

        return best!.Value;
    }

    private (Trial Trial, double[] PartialResiduals) Parametric(Shape shape)
    {
        (double sumOfSquares, int rank, double[] partialResiduals) = state.Try(block, shape);
        return (new Trial(new Setting(shape), sumOfSquares, otherDegrees + rank), partialResiduals);
    }

    private Trial? BestCurve(double[] partialResiduals, IReadOnlyList<double> levels, bool withLine)
    {
        BackfittingDesign design = state.Design;
        if (design.Smoothers[block] is not { } smoother)
        {
            return null;
        }

        // Without an intercept, the first plain curve also frees the level.
        bool freesLevel = !design.HasIntercept
            && design.Blocks[block].Multiplier.IsEmpty
            && !state.Settings.Where((setting, j) => j != block && design.IsPlainCurve(j, setting)).Any();
        double others = otherDegrees + (freesLevel ? 1 : 0);
        double lineDegrees = design.Blocks[block].Multiplier.IsEmpty ? 1 : 2;

        var curves = new Trial[levels.Count];
        int count = 0;
        double[] errors = GC.AllocateUninitializedArray<double>(partialResiduals.Length);
        foreach (double level in levels.Reverse())
        {
            double degrees = smoother.DegreesOfFreedom(partialResiduals, level);
            if (!(withLine && !freesLevel && degrees < lineDegrees + LeastCurvature && smoother.ReproducesLines(level)))
            {
                smoother.Smooth(partialResiduals, level, errors);
                Vectors.AddScaled(errors, -1, partialResiduals);
                curves[count++] = new Trial(new(Shape.Curve, level), state.SumOfSquares(errors), others + degrees);
            }
        }

        return criterion.Choose(curves.AsSpan(0, count));
    }
}
