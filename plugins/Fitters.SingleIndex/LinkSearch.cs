namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// Decides which of one target's links are curved, and in which directions. From the linear autoregression it visits
/// the links in turn, tries each afresh from other starts, and keeps what the selector prefers.
/// </summary>
internal sealed class LinkSearch(SplineEstimator estimator, ISelector selector, int starts)
{
    // A second cycle seldom changes anything. This ends a tie that alternates.
    private const int MaxCycles = 4;

    // A change must gain this many error variances, or the search would go on finding one optimum again.
    private const double Margin = 0.5;

    // Starts within this many radians of each other descend to the same optimum.
    private const double SameBasin = 0.25;

    public ComponentFit Run(IReadOnlyList<IndexSpace> spaces)
    {
        // The link that gains most curves first, or the first of two collinear lags would take the other's curve.
        ComponentFit linear = estimator.Linear(spaces), fit = linear;
        int first = 0;
        for (int j = 0; j < spaces.Count; j++)
        {
            ComponentFit trial = Improve(linear, j);
            if (trial != linear && (fit == linear || trial.Beats(fit, selector, 0)))
            {
                (fit, first) = (trial, j);
            }
        }

        int unchanged = fit == linear ? spaces.Count : 1;
        for (int visit = 1; unchanged < spaces.Count && visit < MaxCycles * spaces.Count; visit++)
        {
            ComponentFit improved = Improve(fit, (first + visit) % spaces.Count);
            unchanged = improved == fit ? unchanged + 1 : 1;
            fit = improved;
        }

        return fit;
    }

    private ComponentFit Improve(ComponentFit fit, int j)
    {
        Link link = fit.Links[j];
        if (!link.Space.AllowsCurve)
        {
            return fit;
        }

        ComponentFit best = fit;
        if (link.Curve is null)
        {
            // A lambda that the user fixed asks for a curve, whatever the selector thinks of it.
            ComponentFit? curved = estimator.WithCurve(fit, j, link.Direction);
            best = curved?.Links[j].Basis?.Lambda is null ? Better(best, curved) : curved;
        }

        // A symmetric link has no linear signal, so the linear fit's direction says nothing of it.
        if (link.Space.Dimension > 1 && starts > 0)
        {
            double[] start = new DirectionScan(link.Space, fit.PartialResiduals(j)).Best(starts);
            if (Sphere.Angle(start, best.Links[j].Direction) > SameBasin)
            {
                best = Better(best, estimator.WithCurve(fit, j, start));
            }
        }

        // A link may have curved only to stand in for another that has curved since.
        if (best == fit && link.Basis is { Lambda: null }
            && estimator.Straighten(fit, j) is var straight && straight.Beats(fit, selector, 0))
        {
            best = estimator.Refine(straight.Links);
        }

        return best;
    }

    private ComponentFit Better(ComponentFit fit, ComponentFit? trial) =>
        trial is not null && trial.Beats(fit, selector, Margin) ? trial : fit;
}
