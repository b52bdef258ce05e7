using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>One target as its mean plus a sum of links, each of which has mean zero over the rows.</summary>
internal sealed class ComponentFit
{
    /// <param name="response">The target, or its pseudo-data under a robust loss.</param>
    /// <param name="links">The links, which are centred here.</param>
    /// <param name="converged">False if a descent ran out of steps.</param>
    /// <param name="mean">The constant beside the links, if a smoother set it; or else the response's mean.</param>
    public ComponentFit(ReadOnlyMemory<double> response, Link[] links, bool converged = true, double? mean = null)
    {
        Response = response;
        Converged = converged;
        Mean = mean ?? Vectors.Mean(response.Span);
        Residuals = new double[response.Length];
        Vectors.Standardize(response.Span, Mean, 1, Residuals);
        Links = (Link[])links.Clone();
        for (int j = 0; j < links.Length; j++)
        {
            double[] effects = links[j].Effects();
            double level = Vectors.Mean(effects);
            Vectors.Standardize(effects, level, 1, effects);
            Vectors.AddScaled(Residuals, -1, effects);
            Links[j] = links[j] with { Curve = links[j].Curve?.Affine(1, -level, 0) };
            DegreesOfFreedom += links[j].DegreesOfFreedom + links[j].Space.Dimension - 1;
        }

        ResidualSumOfSquares = Vectors.SumOfSquares(Residuals);
    }

    public ReadOnlyMemory<double> Response { get; }

    public double Mean { get; }

    public Link[] Links { get; }

    public double[] Residuals { get; }

    public double ResidualSumOfSquares { get; }

    /// <summary>Those of the mean, the links and their directions (Li and Genton, section 3.3).</summary>
    public double DegreesOfFreedom { get; } = 1;

    public bool Converged { get; }

    /// <summary>What the fit leaves of the target as it was observed.</summary>
    public double[] ResidualsFrom(ReadOnlyMemory<double> observed)
    {
        double[] residuals = observed.ToArray();
        Vectors.AddScaled(residuals, -1, Response.Span);
        Vectors.AddScaled(residuals, 1, Residuals);
        return residuals;
    }

    /// <summary>The additive model of the indexes as they are, in which each link's basis finds its size.</summary>
    public AdditiveFit OnFixedIndexes(FitContext context)
    {
        Block[] blocks = Array.ConvertAll(Links, link => link.ToBlock(link.Index()));
        return AdditiveFit.Empty(blocks, [Response], intercept: true, context.WithSquares())[0]
            .Complete(Enumerable.Range(0, blocks.Length));
    }

    /// <summary>A copy of the links with one replaced.</summary>
    public Link[] Replacing(int j, Link link)
    {
        var links = (Link[])Links.Clone();
        links[j] = link;
        return links;
    }

    /// <summary>What the other links leave of the response, less its straight line in one link's index.</summary>
    public double[] PartialResiduals(int j)
    {
        double[] partial = Links[j].Effects(), index = Links[j].Index();
        Vectors.AddScaled(partial, 1, Residuals);
        Vectors.AddScaled(partial, -Vectors.Dot(partial, index) / index.Length, index);
        return partial;
    }

    /// <summary>Whether the selector prefers this fit, even with so many error variances added to its RSS.</summary>
    public bool Beats(ComponentFit rival, ISelector selector, double margin) =>
        selector.Score(Residuals.Length, ResidualSumOfSquares * (1 + margin / Residuals.Length), DegreesOfFreedom)
        < selector.Score(Residuals.Length, rival.ResidualSumOfSquares, rival.DegreesOfFreedom);
}
