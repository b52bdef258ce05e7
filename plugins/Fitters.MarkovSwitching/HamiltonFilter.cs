using System.Runtime.CompilerServices;
using ModelHost.Numerics;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>The probabilities of the regimes at each step: Hamilton's filter, and Kim's smoother.</summary>
internal sealed class HamiltonFilter
{
    private readonly MarkovChain chain;
    private readonly double[] observed;
    private readonly int regimes;

    // Step by step, a probability for each regime: given the earlier steps, and given that step too.
    private readonly double[] predicted;
    private readonly double[] filtered;

    /// <summary>Runs the filter forward.</summary>
    /// <param name="chain">The law of the regimes.</param>
    /// <param name="scales">Per regime, the standard deviation of the noise.</param>
    /// <param name="residuals">Per regime, the error of its regression at each step.</param>
    /// <param name="observed">1 at each step that was observed, and 0 at the others.</param>
    public HamiltonFilter(MarkovChain chain, double[] scales, double[][] residuals, double[] observed)
    {
        (this.chain, this.observed, regimes) = (chain, observed, scales.Length);
        predicted = new double[(observed.Length + 1) * regimes];
        filtered = new double[observed.Length * regimes];
        chain.Stationary().CopyTo(predicted, 0);
        LogDensities = new double[observed.Length];
        double[] errors = new double[regimes];
        for (int t = 0; t < observed.Length; t++)
        {
            Span<double> now = filtered.AsSpan(t * regimes, regimes);
            for (int regime = 0; regime < regimes; regime++)
            {
                (now[regime], errors[regime]) = (predicted[t * regimes + regime], residuals[regime][t]);
            }

            LogDensities[t] = observed[t] > 0 ? Update(now, errors, scales) : 0;
            chain.Step(now, predicted.AsSpan((t + 1) * regimes, regimes));
        }
    }

    /// <summary>That of each step, given the steps before it.</summary>
    public double[] LogDensities { get; }

    /// <summary>Turns probabilities into those given an observation, by Bayes' rule.</summary>
    /// <returns>The log of the observation's density.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Update(Span<double> probabilities, ReadOnlySpan<double> errors, ReadOnlySpan<double> scales)
    {
        // Densities are taken relative to the nearest regime's, so that a wild value cannot make them all 0.
        double nearest = double.PositiveInfinity, total = 0;
        for (int regime = 0; regime < errors.Length; regime++)
        {
            nearest = double.MinNative(nearest, Math.Abs(errors[regime] / scales[regime]));
        }

        for (int regime = 0; regime < errors.Length; regime++)
        {
            double z = Math.Abs(errors[regime] / scales[regime]);
            probabilities[regime] *= (z == nearest ? 1 : Math.Exp((nearest - z) * (nearest + z) / 2)) / scales[regime];
            total += probabilities[regime];
        }

        foreach (ref double probability in probabilities)
        {
            probability /= total;
        }

        return Math.Log(total / Math.Sqrt(2 * Math.PI)) - nearest * nearest / 2;
    }

    /// <summary>The probabilities at a step, given the steps before it. It may be the step after the last.</summary>
    public ReadOnlySpan<double> Predicted(int step) => predicted.AsSpan(step * regimes, regimes);

    public RegimePosterior Smooth()
    {
        double[][] weights = [.. chain.Transitions.Select(_ => new double[observed.Length])];
        double[][] moves = [.. chain.Transitions.Select(_ => new double[regimes])];
        double[] smoothed = predicted[^regimes..], ratios = new double[regimes];
        for (int t = observed.Length - 1; t >= 0; t--)
        {
            for (int to = 0; to < regimes; to++)
            {
                ratios[to] = smoothed[to] / predicted[(t + 1) * regimes + to];
            }

            for (int from = 0; from < regimes; from++)
            {
                smoothed[from] = 0;
                for (int to = 0; to < regimes; to++)
                {
                    double joint = filtered[t * regimes + from] * chain.Transitions[from][to] * ratios[to];
                    smoothed[from] += joint;
                    moves[from][to] += t + 1 < observed.Length ? joint : 0;
                }

                weights[from][t] = observed[t] * smoothed[from];
            }
        }

        foreach ((double[] seen, double[] implied) in moves.Zip(chain.ImpliedMoves(smoothed)))
        {
            Vectors.AddScaled(seen, 1, implied);
        }

        return new RegimePosterior(Vectors.Sum(LogDensities), weights, moves);
    }
}
