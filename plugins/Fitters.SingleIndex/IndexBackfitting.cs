using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// Li and Genton's backfitting (section 3.2), for any smoother. At given directions the model is additive in its
/// indexes, and the engine fits it. In between, each curved link's index turns to suit its smoother.
/// </summary>
/// <remarks>
/// Each link has a block for its index, and then a column for each tangent of the direction that it started from. Only
/// a link that starts straight uses those, and least squares then gives its direction.
/// </remarks>
internal sealed class IndexBackfitting
{
    // In error variances. The profile of a smoother that adapts to the data is too jagged to gain from less.
    private const double LeastGain = 0.2;

    // A Gauss-Newton step is halved three times at most. Nelder and Mead's search needs about so many evaluations.
    private const double ShortestStep = 1.0 / 8;
    private const int EvaluationsPerTangent = 25;

    private readonly Link[] start;
    private readonly ReadOnlyMemory<double> response;
    private readonly FitContext context;
    private readonly int[] firstBlocks;
    private readonly AdditiveFit empty;

    /// <param name="response">The target.</param>
    /// <param name="links">The links to start from.</param>
    /// <param name="context">The smoother, the criteria and the threads.</param>
    public IndexBackfitting(ReadOnlyMemory<double> response, Link[] links, FitContext context)
    {
        // A smoother need not be symmetric in x, so it must see each index the way round that is reported.
        start = Array.ConvertAll(links, link => link.Upright());
        this.response = response;
        this.context = context;
        firstBlocks = new int[links.Length];
        List<Block> blocks = [];
        for (int j = 0; j < links.Length; j++)
        {
            firstBlocks[j] = blocks.Count;
            blocks.Add(start[j].Space.AllowsCurve ? Block.Smooth(start[j].Index()) : Block.Linear(start[j].Index()));
            blocks.AddRange(start[j].TangentColumns([]).Select(tangent => Block.Linear(tangent)));
        }

        empty = AdditiveFit.Empty(blocks, [response], intercept: true, context)[0];
    }

    /// <summary>Lets the selector choose a line or a smoothness for each link, and turns the indexes to suit.</summary>
    /// <param name="maxSteps">The most rounds of turning.</param>
    public ComponentFit Search(int maxSteps)
    {
        AdditiveFit first = WeighLines(empty.Tune(firstBlocks));
        int[] blocks = BlocksInUse(j => first.Settings[firstBlocks[j]].Shape == Shape.Curve);
        var state = new State([.. start.Select(link => link.Direction)], first.Tune(blocks));
        for (int round = 0; round < maxSteps; round++)
        {
            State next = state;
            for (int j = 0; j < start.Length; j++)
            {
                next = Turn(next, j);
            }

            next = next == state ? next : next with { Fit = next.Fit.Tune(blocks) };
            AdditiveFit fit = next.Fit;
            double handicapped = fit.ResidualSumOfSquares * (1 + LeastGain / response.Length);
            if (context.Selector.Score(response.Length, handicapped, fit.DegreesOfFreedom) >= state.Fit.Score)
            {
                return Read(state, converged: true);
            }

            state = next;
        }

        return Read(state, converged: false);
    }

    /// <summary>The fit to report, at the directions of the start. Its straight links stay straight.</summary>
    public ComponentFit Complete()
    {
        AdditiveFit fit = empty;
        for (int j = 0; j < start.Length; j++)
        {
            fit = start[j].Curve is null
                ? fit.Replace(firstBlocks[j], Block.Linear(start[j].Index()))
                : fit.Screen(firstBlocks[j], new Setting(Shape.Curve, start[j].Smoothing));
        }

        int[] blocks = BlocksInUse(j => start[j].Curve is not null);
        return Read(new State([.. start.Select(link => link.Direction)], fit.Complete(blocks)), converged: true);
    }

    // A smoother that sets its own smoothness gives only curves, and the model asks of each link whether it is
    // straight.
    private AdditiveFit WeighLines(AdditiveFit fit)
    {
        foreach (int block in context.Smoother.Levels.Count == 1 ? firstBlocks : [])
        {
            AdditiveFit straight = fit.With(block, new Setting(fit.Blocks[block].LinearShape));
            fit = fit.Beats(straight) ? fit : straight;
        }

        return fit;
    }

    private int[] BlocksInUse(Func<int, bool> isCurved) =>
        [.. start.SelectMany((link, j) => Enumerable.Range(firstBlocks[j], isCurved(j) ? 1 : link.Space.Dimension))];

    private State Turn(State state, int j)
    {
        Setting setting = state.Fit.Settings[firstBlocks[j]];
        if (setting.Shape != Shape.Curve || start[j].Space.Dimension == 1)
        {
            return state;
        }

        var link = new Link(start[j].Space, state.Directions[j]) { Curve = state.Fit.Curve(firstBlocks[j]) };
        double[] partial = link.Effects(), slopes = new double[partial.Length];
        Vectors.AddScaled(partial, 1, state.Fit.Residuals());
        Scatterplot plot = context.Smoother.Prepare(link.Index());
        return plot.TryDifferentiate(partial, setting.Smoothing, slopes)
            ? GaussNewton(state, j, plot, link.TangentColumns(slopes))
            : ProfileSearch(state, j);
    }

    private State GaussNewton(State state, int j, Scatterplot plot, double[][] tangents)
    {
        // Smoothing again will absorb the part of each tangent column that is a function of the index.
        AdditiveFit fit = state.Fit;
        double[] absorbed = new double[response.Length];
        foreach (double[] tangent in tangents)
        {
            plot.Smooth(tangent, fit.Settings[firstBlocks[j]].Smoothing, absorbed);
            Vectors.AddScaled(tangent, -1, absorbed);
        }

        // The slopes of all links will follow too.
        IEnumerable<ReadOnlyMemory<double>> lines = fit.Kept
            .Select(block => fit.Blocks[block])
            .Select(block => block.Argument.IsEmpty ? block.Multiplier : block.Argument);
        var regression = new LeastSquares(response.Length, [.. lines, .. tangents], intercept: true);
        double[] step = regression.Fit(fit.Residuals()).Slopes[^tangents.Length..];
        for (double length = 1; length >= ShortestStep; length /= 2)
        {
            State trial = Profile(state, j, Sphere.Scale(step, length));
            if (trial.Fit.ResidualSumOfSquares < fit.ResidualSumOfSquares)
            {
                return trial;
            }
        }

        return state;
    }

    // Their criterion (9). A search that is cut short carries on in the next round. Its first steps are about one
    // standard error of a direction.
    private State ProfileSearch(State state, int j)
    {
        int tangents = start[j].Space.Dimension - 1;
        Minimum minimum = Minimizer.Minimize(
            step => Profile(state, j, step).Fit.ResidualSumOfSquares,
            start: new double[tangents],
            bounds: [.. Enumerable.Repeat(new Interval(-1, 1), tangents)],
            step: 0.5 / Math.Sqrt(response.Length),
            tolerance: LeastGain / response.Length,
            maxSteps: EvaluationsPerTangent * tangents);
        return Profile(state, j, minimum.Point);
    }

    /// <summary>The fit with one index turned by a step.</summary>
    private State Profile(State state, int j, double[] step)
    {
        Link turned = new Link(start[j].Space, Sphere.Turn(state.Directions[j], step)).Upright();
        double[][] directions = [.. state.Directions];
        directions[j] = turned.Direction;
        return new State(directions, state.Fit.Replace(firstBlocks[j], Block.Smooth(turned.Index())));
    }

    private ComponentFit Read(State state, bool converged)
    {
        AdditiveFit fit = state.Fit;
        var links = new Link[start.Length];
        for (int j = 0; j < links.Length; j++)
        {
            int block = firstBlocks[j];
            if (fit.Settings[block].Shape == Shape.Curve)
            {
                links[j] = new Link(start[j].Space, state.Directions[j])
                {
                    Curve = fit.Curve(block),
                    Smoothing = fit.Settings[block].Smoothing,
                    Parameter = fit.SmoothingOf(block),
                    DegreesOfFreedom = fit.DegreesOfFreedomOf(block),
                };
                continue;
            }

            double[] across = [.. Enumerable.Range(block + 1, start[j].Space.Dimension - 1).Select(fit.Slope)];
            double[] coefficients = Sphere.Combine(start[j].Direction, 0, across);
            Vectors.AddScaled(coefficients, fit.Slope(block), state.Directions[j]);
            links[j] = Link.Straight(start[j].Space, coefficients);
        }

        return new ComponentFit(response, links, converged && fit.Converged, fit.Intercept);
    }

    private sealed record State(double[][] Directions, AdditiveFit Fit);
}
