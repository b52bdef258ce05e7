namespace ModelHost.Numerics;

/// <summary>The settings that one block of a backfitted model could take, with the other curves held.</summary>
/// <param name="fit">The present fit.</param>
/// <param name="block">Which block.</param>
/// <param name="criterion">What chooses.</param>
internal sealed class BlockTrials(BackfittedFit fit, int block, Criterion criterion)
{
    /// <param name="simplest">The simplest shape to consider.</param>
    /// <param name="withLine">Whether a line competes with the curves. It stands in if the rows afford none.</param>
    public Trial Best(Shape simplest, bool withLine)
    {
        Block given = fit.Blocks[block];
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
            (Trial line, double[] partialResiduals) = Parametric(Shape.Line);
            if (withLine)
            {
                Consider(line);
            }

            Consider(BestCurve(partialResiduals, withLine, rival: withLine ? best : null) ?? line);
        }

        return best!.Value;
    }

    private (Trial Trial, double[] PartialResiduals) Parametric(Shape shape)
    {
        (double sumOfSquares, int rank, double[] partialResiduals) = fit.State.Try(block, shape);
        double degrees = fit.OtherDegrees(block) + rank;
        return (new Trial(new Setting(shape), sumOfSquares, degrees), partialResiduals);
    }

    private Trial? BestCurve(double[] partialResiduals, bool withLine, Trial? rival)
    {
        if (fit.State.Design.Smoothers[block] is not { } smoother)
        {
            return null;
        }

        // A new curve starts from the partial residuals of its line, and one that is there already from its own.
        if (fit.Settings[block].Shape == Shape.Curve)
        {
            fit.State.WritePartialResiduals(block, partialResiduals);
        }

        return smoother is BlockSmoother plain
            ? new LevelSearch(new CurveTrials(fit, block, plain, partialResiduals, withLine), criterion).Best(rival)
            : ((PenalizedSmoother)smoother).BestCurve(partialResiduals, criterion.Source, fit.OtherDegrees(block));
    }
}
