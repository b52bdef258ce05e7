using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// Minimises the penalised criterion (6) of Li and Genton for one target. All links and directions move at once, by
/// Gauss-Newton steps, since updating one lag at a time crawls when the lags are nearly collinear.
/// </summary>
/// <param name="response">The target.</param>
/// <param name="context">The smoother and the threads.</param>
/// <param name="criterion">What chooses each lambda.</param>
/// <param name="maxSteps">The most steps of one descent.</param>
internal sealed class SplineEstimator(
    ReadOnlyMemory<double> response, FitContext context, SmoothingCriterion criterion, int maxSteps)
{
    // A step that gains less than this many error variances moves the estimates by under 0.05 standard errors.
    private const double LeastGain = 0.002;
    private const double ShortestStep = 1.0 / 32;

    // The first descent has the knots and lambdas of its start, which are not worth a precise optimum.
    private const double RoughGain = 1;

    // The knots and lambdas stay once a descent turns no index by this many radians, or after so many descents.
    private const double SettledAngle = 0.03;
    private const int MaxDescents = 4;

    /// <summary>The linear autoregression, from which the search starts.</summary>
    public ComponentFit Linear(IReadOnlyList<IndexSpace> spaces)
    {
        var links = new Link[spaces.Count];
        for (int j = 0; j < links.Length; j++)
        {
            links[j] = new Link(spaces[j], Sphere.Axis(spaces[j].Dimension, 0));
        }

        return Hold(links);
    }

    /// <summary>The fit with one link curved from a new start, or null if a line does better there.</summary>
    public ComponentFit? WithCurve(ComponentFit fit, int j, double[] start)
    {
        Link link = new Link(fit.Links[j].Space, start).Upright().WithBasisFrom(context);
        Linearization model = Linearize(fit.Replacing(j, link));
        PenalizedFit solution = model.Held();
        Setting best = link.Basis?.Lambda is double lambda
            ? new Setting(Shape.Curve, lambda)
            : solution.BestSetting(model.BlockOf(j), criterion);
        return best.Shape == Shape.Curve ? Refine(model.Read(solution.With(model.BlockOf(j), best))) : null;
    }

    /// <summary>The fit with one link made straight and the other directions held, which never flatters it.</summary>
    public ComponentFit Straighten(ComponentFit fit, int j) =>
        Hold(fit.Replacing(j, new Link(fit.Links[j].Space, fit.Links[j].Direction)));

    /// <summary>Alternates descents with fresh knots and lambdas until the indexes settle (their Remark 2).</summary>
    public ComponentFit Refine(Link[] links)
    {
        Linearization model = Linearize(links);
        ComponentFit fit = Descend(model, model.Held(), RoughGain);
        for (int descent = 1; descent < MaxDescents; descent++)
        {
            links = [.. fit.Links.Select(link => link.Curve is null ? link : link.WithBasisFrom(context))];
            model = Linearize(links);
            PenalizedFit selected = model.Selected(criterion);
            Link[] chosen = model.Read(selected);
            if (CountCurved(chosen) < CountCurved(links))
            {
                // The tangent columns of a link that became straight still carry its old slopes.
                model = Linearize(chosen);
                selected = model.Held();
            }

            fit = Descend(model, selected, LeastGain);
            if (!HasTurned(links, fit.Links))
            {
                break;
            }
        }

        return fit;
    }

    // With knots and lambdas fixed, every step taken lowers the criterion, so the last point is the best.
    private ComponentFit Descend(Linearization model, PenalizedFit held, double leastGain)
    {
        double length = 1;
        for (int step = 0; ; step++)
        {
            PenalizedFit free = model.Free(held);
            double promised = length * (held.PenalizedSumOfSquares - free.PenalizedSumOfSquares);
            double variance = held.ResidualSumOfSquares / response.Length;
            bool converged = promised <= leastGain * variance || length < ShortestStep;
            if (converged || step == maxSteps)
            {
                return new ComponentFit(response, model.Read(held), converged);
            }

            Linearization next = Linearize(model.Read(free, length));
            PenalizedFit nextHeld = next.Held();
            if (nextHeld.PenalizedSumOfSquares < held.PenalizedSumOfSquares)
            {
                (model, held, length) = (next, nextHeld, Math.Min(1, 2 * length));
            }
            else
            {
                // The slopes behind the failed step were one step old.
                model = Linearize(model.Read(held));
                (held, length) = (model.Held(), length / 2);
            }
        }
    }

    private ComponentFit Hold(Link[] links)
    {
        Linearization model = Linearize(links);
        return new ComponentFit(response, model.Read(model.Held()));
    }

    private Linearization Linearize(Link[] links) => new(response, links, context.Workers);

    private static int CountCurved(Link[] links) => links.Count(link => link.Curve is not null);

    private static bool HasTurned(Link[] before, Link[] after)
    {
        for (int j = 0; j < after.Length; j++)
        {
            if (after[j].Curve is not null && Sphere.Angle(before[j].Direction, after[j].Direction) > SettledAngle)
            {
                return true;
            }
        }

        return false;
    }
}
