using ModelHost.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>The values of a model's structure parameters, fixed and estimated.</summary>
internal sealed record Structure(Dictionary<string, double> Values, bool Converged);

/// <summary>
/// Minimises a profile: a joint grid, then from its best points a scan of each parameter in turn and a local search in
/// the smooth ones. The profile is a step function of a threshold, which therefore moves among observed values.
/// </summary>
internal sealed class StructureSearch(StructureProfile profile, Workers workers)
{
    // A guard against parameters that trade places for ever, and a gain that is lost in rounding.
    private const int MaxCycles = 20;
    private const double LeastGain = 1e-8;

    // Grids shrink as the series grows, to about this many rows times points.
    private const int GridBudget = 1_000_000;

    private readonly int gridPoints = Math.Clamp(GridBudget / profile.Rows, 16, 1000);

    private IEnumerable<int> Parameters => Enumerable.Range(0, profile.Dimension);

    public Structure Run()
    {
        if (profile.Dimension == 0)
        {
            return new Structure(profile.ValuesAt([]), Converged: true);
        }

        int starts = profile.Dimension == 1 ? 1 : Math.Clamp(gridPoints / 100, 1, 4);
        Minimum best = Evaluate(Grid()).OrderBy(node => node.Value).Take(starts).Select(Descend)
            .MinBy(minimum => minimum.Value)!;
        return double.IsFinite(best.Value)
            ? new Structure(profile.ValuesAt(best.Point), best.Converged)
            : throw profile.Infeasible();
    }

    private IEnumerable<double[]> Grid()
    {
        double[] centre = [.. Parameters.Select(profile.LimitsOf).Select(limits => (limits.From + limits.To) / 2)];
        int side = (int)Math.Pow(gridPoints, 1.0 / profile.Dimension);
        IEnumerable<double[]> grid = [[]];
        foreach (double[] candidates in Parameters.Select(parameter => profile.Candidates(parameter, centre)))
        {
            int[] places = [.. Enumerable.Range(0, side).Select(i => (int)((i + 0.5) / side * candidates.Length))];
            grid = grid.SelectMany(point => places.Distinct().Select(at => (double[])[.. point, candidates[at]]));
        }

        return grid;
    }

    private Minimum Descend(Minimum best)
    {
        for (int cycle = 0; cycle < MaxCycles; cycle++)
        {
            double before = best.Value;
            best = Parameters.Aggregate(best, ScanAlong);
            best = double.IsFinite(best.Value) ? Polish(best) : best;
            if (profile.Dimension == 1 || !(best.Value < before * (1 - LeastGain)))
            {
                return best;
            }
        }

        return best with { Converged = false };
    }

    // Tries every candidate of one parameter or, if they are too many, ever finer grids about the best.
    private Minimum ScanAlong(Minimum start, int parameter)
    {
        double[] candidates = profile.Candidates(parameter, start.Point);
        while (true)
        {
            int spacing = (candidates.Length + gridPoints - 1) / gridPoints;
            IEnumerable<double[]> points = candidates.Chunk(spacing)
                .Select(stretch => Replace(start.Point, [parameter], [stretch[0]]));
            (int at, Minimum best) = Evaluate(points).Index().MinBy(node => node.Item.Value);
            if (spacing == 1)
            {
                return best.Value <= start.Value ? best : start;
            }

            candidates = [.. candidates.Take(Math.Max(0, (at - 1) * spacing + 1)..((at + 1) * spacing))];
        }
    }

    private Minimum Polish(Minimum start)
    {
        int[] smooth = [.. Parameters.Where(profile.IsSmoothIn)];
        Minimum found = Minimizer.Minimize(
            Objective,
            [.. smooth.Select(parameter => start.Point[parameter])],
            [.. smooth.Select(profile.LimitsOf)],
            step: 0.025,
            maxSteps: 500 * smooth.Length);
        return found with { Point = Replace(start.Point, smooth, found.Point) };

        double Objective(double[] values)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            return profile.SumOfSquares(Replace(start.Point, smooth, values));
        }
    }

    private Minimum[] Evaluate(IEnumerable<double[]> points)
    {
        Minimum[] nodes = [.. points.Select(point => new Minimum(point, double.NaN, Converged: true))];
        workers.For(nodes.Length, i => nodes[i] = nodes[i] with { Value = profile.SumOfSquares(nodes[i].Point) });
        return nodes;
    }

    private static double[] Replace(double[] point, int[] places, double[] values)
    {
        double[] changed = [.. point];
        for (int i = 0; i < places.Length; i++)
        {
            changed[places[i]] = values[i];
        }

        return changed;
    }
}
