using System.Runtime.CompilerServices;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>
/// Forecasts from one origin. Each path carries on the filter with its own values, so that drawing each value from its
/// mixture gives paths with the model's joint law.
/// </summary>
/// <param name="equations">One per target.</param>
/// <param name="firstProbabilities">Per target, those of the regimes at the first step.</param>
internal sealed class MarkovContinuation(IReadOnlyList<MarkovEquation> equations, double[][] firstProbabilities)
    : INoisePredictor
{
    // A forecaster may run several batches of paths, and each has filters of its own.
    private readonly ConditionalWeakTable<Histories, PathFilters?[]> batches = [];

    public void Predict(Histories histories, int target, Span<double> means) => Respond(histories, target, [], means);

    public void Respond(Histories histories, int target, ReadOnlySpan<double> shocks, Span<double> values)
    {
        PathFilters filters = batches.GetValue(histories, _ => new PathFilters?[equations.Count])[target]
            ??= new PathFilters(equations[target], firstProbabilities[target], histories.Count);
        filters.Reach(histories, target);
        for (int path = 0; path < values.Length; path++)
        {
            values[path] = shocks.IsEmpty ? filters.Law(path).Mean : filters.Law(path).Value(shocks[path]);
        }
    }

    private sealed class PathFilters(MarkovEquation equation, double[] first, int count)
    {
        private readonly int regimes = first.Length;
        private readonly double[] probabilities = [.. Enumerable.Repeat(first, count).SelectMany(path => path)];
        private double[] means = [];
        private int step = 1;

        public NormalMixture Law(int path) =>
            equation.Mixture(probabilities.AsSpan(path * regimes, regimes), means, path);

        /// <summary>Moves to the histories' step, given each path's value at the one before.</summary>
        public void Reach(Histories histories, int target)
        {
            if (histories.Step > step)
            {
                Absorb(histories[new Lag(target, 1)].Span);
            }

            (step, means) = (histories.Step, equation.MeansOf(histories));
        }

        private void Absorb(ReadOnlySpan<double> values)
        {
            double[] errors = new double[regimes], filtered = new double[regimes];
            for (int path = 0; path < values.Length; path++)
            {
                Span<double> own = probabilities.AsSpan(path * regimes, regimes);
                for (int regime = 0; regime < regimes; regime++)
                {
                    (filtered[regime], errors[regime]) = (own[regime], values[path] - means[path * regimes + regime]);
                }

                HamiltonFilter.Update(filtered, errors, equation.Scales);
                equation.Chain.Step(filtered, own);
            }
        }
    }
}
