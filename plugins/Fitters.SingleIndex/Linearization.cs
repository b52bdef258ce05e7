using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>
/// An equation as a penalised regression about its present directions. Each link has a block for g, and then a column
/// for each tangent of its direction. Solving it with the tangents of the curved links held out gives the best links
/// for these directions; solving it whole gives a Gauss-Newton step. A straight link is solved exactly by both.
/// </summary>
internal sealed class Linearization
{
    private readonly Link[] links;
    private readonly int[] firstBlocks;
    private readonly Setting[] held;

    /// <param name="response">The target.</param>
    /// <param name="links">The links. Those with a basis are curved.</param>
    /// <param name="workers">Threads for the pass over the data.</param>
    public Linearization(ReadOnlyMemory<double> response, Link[] links, Workers workers)
    {
        this.links = links;
        firstBlocks = new int[links.Length + 1];
        for (int j = 0; j < links.Length; j++)
        {
            firstBlocks[j + 1] = firstBlocks[j] + links[j].Space.Dimension;
        }

        var blocks = new Block[firstBlocks[^1]];
        held = new Setting[blocks.Length];
        for (int j = 0; j < links.Length; j++)
        {
            Lay(links[j], blocks, firstBlocks[j]);
        }

        Regression = new PenalizedRegression(blocks, new[] { response }, intercept: true, workers);
    }

    public PenalizedRegression Regression { get; }

    /// <summary>The block of a link's g. Those of its tangents follow.</summary>
    public int BlockOf(int link) => firstBlocks[link];

    public PenalizedFit Held() => Regression.Solve(0, held);

    /// <summary>A solution with the tangents that it held out let in.</summary>
    public PenalizedFit Free(PenalizedFit solution)
    {
        var free = new Setting[held.Length];
        for (int block = 0; block < free.Length; block++)
        {
            free[block] = held[block].Shape == Shape.Dropped ? new Setting(Shape.Constant) : solution.Settings[block];
        }

        return Regression.Solve(0, free);
    }

    /// <summary>Like <see cref="Held"/>, with each curved link's lambda, or a line, chosen by a criterion.</summary>
    public PenalizedFit Selected(SmoothingCriterion criterion) => Regression.Select(0, criterion, held);

    /// <summary>The links of a solution.</summary>
    /// <param name="solution">A solution of this regression.</param>
    /// <param name="stepLength">The share of the solution's Gauss-Newton step to take.</param>
    public Link[] Read(PenalizedFit solution, double stepLength = 1)
    {
        var read = new Link[links.Length];
        for (int j = 0; j < links.Length; j++)
        {
            (Link link, int block) = (links[j], firstBlocks[j]);
            double[] step = new double[link.Space.Dimension - 1];
            for (int k = 0; k < step.Length; k++)
            {
                step[k] = solution.Slope(block + 1 + k);
            }

            read[j] = solution.Settings[block].Shape != Shape.Curve
                ? Link.Straight(link.Space, Sphere.Combine(link.Direction, solution.Slope(block), step))
                : new Link(link.Space, Sphere.Turn(link.Direction, Sphere.Scale(step, stepLength)))
                {
                    Curve = solution.Curve(block),
                    Basis = link.Basis,
                    Doublings = link.Doublings,
                    Smoothing = solution.Settings[block].Smoothing,
                    Parameter = solution.SmoothingOf(block),
                    DegreesOfFreedom = solution.DegreesOfFreedomOf(block),
                };
        }

        return read;
    }

    private void Lay(Link link, Block[] blocks, int first)
    {
        double[] index = link.Index();
        blocks[first] = link.Basis is null ? Block.Linear(index) : link.ToBlock(index).WithBasis(link.Basis);
        held[first] = link.Basis is null ? new Setting(Shape.Constant) : new Setting(Shape.Curve, link.Smoothing);

        double[][] tangents = link.TangentColumns(link.Curve is null ? [] : link.Derivatives(index));
        for (int k = 0; k < tangents.Length; k++)
        {
            blocks[first + 1 + k] = Block.Linear(tangents[k]);
            held[first + 1 + k] = new Setting(link.Basis is null ? Shape.Constant : Shape.Dropped);
        }
    }
}
