using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace ModelHost.Fitters.MarkovSwitching;

/// <summary>A chain on the regimes, which starts from its stationary law.</summary>
/// <param name="Transitions">From each regime, the probability of being in each at the next step.</param>
internal sealed record MarkovChain(double[][] Transitions)
{
    // No move is impossible, so the stationary law is unique and no observation has a likelihood of 0.
    private const double LeastProbability = 1e-8;

    /// <summary>The chain that makes moves in proportion to their counts.</summary>
    public static MarkovChain Of(double[][] moves) =>
        new([.. moves.Select(from => Shares([.. Shares(from).Select(share => Math.Max(share, LeastProbability))]))]);

    public double[] Stationary() => Fundamental().ColumnSums().ToArray();

    /// <summary>Writes the probabilities of the regimes one step later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(ReadOnlySpan<double> now, Span<double> next)
    {
        for (int to = 0; to < next.Length; to++)
        {
            double probability = 0;
            for (int from = 0; from < now.Length; from++)
            {
                probability += now[from] * Transitions[from][to];
            }

            next[to] = probability;
        }
    }

    /// <summary>
    /// What the first regime says of the transitions, through the stationary law, in the form of counts of moves. With
    /// these added to the moves that were seen, EM stops at the maximum of the exact likelihood.
    /// </summary>
    /// <param name="first">The smoothed probabilities of the first step.</param>
    public double[][] ImpliedMoves(double[] first)
    {
        // The derivative of the sum of first(k) log stationary(k) in P(i, j) is stationary(i) gain(j). The rows of P
        // sum to 1, so a constant may be added to the gains, and keeps the counts from being negative.
        Matrix<double> fundamental = Fundamental();
        Vector<double> stationary = fundamental.ColumnSums();
        Vector<double> gains = fundamental * Vector<double>.Build.Dense(first).PointwiseDivide(stationary);
        gains -= gains.Minimum();
        return [.. Transitions.Select((row, i) => row.Select((p, j) => p * stationary[i] * gains[j]).ToArray())];
    }

    private static double[] Shares(double[] counts)
    {
        double total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }

    // The inverse of I - P + 11', whose columns sum to the stationary law.
    private Matrix<double> Fundamental() => Matrix<double>.Build
        .Dense(Transitions.Length, Transitions.Length, (i, j) => (i == j ? 2 : 1) - Transitions[i][j])
        .Inverse();
}
