using ModelHost.Numerics;

namespace ModelHost.Fitters.SingleIndex;

/// <summary>Model (1) of Li and Genton (2009), in the data's own units.</summary>
/// <param name="Equations">One per target.</param>
internal sealed record SingleIndexPredictor(IReadOnlyList<IndexEquation> Equations) : IPredictor
{
    public void Predict(Histories histories, int target, Span<double> means)
    {
        IndexEquation equation = Equations[target];
        equation.Linear.Evaluate(histories, means);
        double[] index = new double[means.Length], effect = new double[means.Length];
        foreach (CurvedIndex link in equation.Links)
        {
            link.Index.Evaluate(histories, index);
            histories.Evaluate(link.Curve, index, effect);
            Vectors.AddScaled(means, 1, effect);
        }
    }
}

/// <summary>One target's equation.</summary>
/// <param name="Linear">The intercept and the straight links, which are valid beyond the range of the data.</param>
/// <param name="Links">The curved links.</param>
internal sealed record IndexEquation(LinearForm Linear, IReadOnlyList<CurvedIndex> Links)
{
    public static IndexEquation Of(ComponentFit fit)
    {
        double intercept = fit.Mean;
        List<Term> terms = [];
        List<double> slopes = [];
        List<CurvedIndex> curved = [];
        foreach (Link link in fit.Links)
        {
            UnitIndex index = link.Space.InOwnUnits(link.Direction);
            if (link.Curve is not null)
            {
                curved.Add(new CurvedIndex(new LinearForm(0, link.Space.Terms, index.Weights), link.InOwnUnits()));
                continue;
            }

            double slope = link.Slope / index.Spread;
            intercept -= slope * index.Mean;
            terms.AddRange(link.Space.Terms);
            foreach (double weight in index.Weights)
            {
                slopes.Add(slope * weight);
            }
        }

        return new IndexEquation(new LinearForm(intercept, terms, slopes), curved);
    }
}

/// <summary>A link and the index that it is a function of.</summary>
internal sealed record CurvedIndex(LinearForm Index, Curve Curve);
