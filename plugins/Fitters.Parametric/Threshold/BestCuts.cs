using System.Numerics;

namespace ModelHost.Fitters.Parametric;

/// <summary>The cheapest cut of a sweep for each pair of orders, below and above.</summary>
internal sealed class BestCuts
{
    private readonly CutSweep sweep;
    private readonly int orders;
    private readonly Vector<double>[] costs;
    private readonly Vector<double>[] steps;

    /// <summary>
    /// Runs the sweep. A cut costs the product over responses of the shares that it leaves unexplained.
    /// </summary>
    /// <param name="sweep">A sweep that has not started.</param>
    /// <param name="sizes">The number of regressors at each order.</param>
    /// <param name="elsewhere">Per response, the share left in a regime outside the sweep.</param>
    public BestCuts(CutSweep sweep, int[] sizes, double[] elsewhere)
    {
        this.sweep = sweep;
        orders = sizes.Length;
        costs = new Vector<double>[orders * orders];
        steps = new Vector<double>[costs.Length];
        for (int pair = 0; pair < costs.Length; pair++)
        {
            costs[pair] = new Vector<double>(double.PositiveInfinity);
        }

        var trial = new Vector<double>[costs.Length];
        while (sweep.MoveNext())
        {
            Price(sizes, elsewhere, trial);
            Keep(trial);
        }
    }

    /// <summary>The lowest of the cheapest cuts. Its cost is infinite if ties allow no cut.</summary>
    public (int Cut, double Cost) this[int below, int above]
    {
        get
        {
            int pair = below * orders + above, best = 0;
            for (int lane = 1; lane < Vector<double>.Count; lane++)
            {
                best = costs[pair][lane] < costs[pair][best] ? lane : best;
            }

            return (sweep.CutAt(best, (int)steps[pair][best]), costs[pair][best]);
        }
    }

    private void Price(int[] sizes, double[] elsewhere, Span<Vector<double>> trial)
    {
        for (int response = 0; response < elsewhere.Length; response++)
        {
            ReadOnlySpan<Vector<double>> lower = sweep.Below.Residuals(response);
            ReadOnlySpan<Vector<double>> upper = sweep.Above.Residuals(response);
            Vector<double> others = sweep.Barrier + new Vector<double>(elsewhere[response]);
            int pair = 0;
            foreach (int below in sizes)
            {
                Vector<double> rest = others + lower[below];
                foreach (int above in sizes)
                {
                    trial[pair] = response == 0 ? rest + upper[above] : (rest + upper[above]) * trial[pair];
                    pair++;
                }
            }
        }
    }

    private void Keep(ReadOnlySpan<Vector<double>> trial)
    {
        Span<Vector<double>> least = costs.AsSpan(0, trial.Length), where = steps.AsSpan(0, trial.Length);
        var step = new Vector<double>(sweep.Step);
        for (int pair = 0; pair < trial.Length; pair++)
        {
            where[pair] = Vector.ConditionalSelect(Vector.LessThan(trial[pair], least[pair]), step, where[pair]);
            least[pair] = Vector.MinNative(trial[pair], least[pair]);
        }
    }
}
