using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ModelHost.Evaluation;

/// <summary>Wilcoxon's (1945) test that paired differences are as often, and as far, below zero as above.</summary>
internal static class SignedRanks
{
    // Beyond this the normal law is as good as the exact one.
    private const int MostExact = 49;

    /// <summary>The two-sided p-value. Zeros are left out, and ties share their ranks.</summary>
    public static double PValue(IEnumerable<double> differences)
    {
        double[] signed = [.. differences.Where(difference => difference != 0)];
        double[] ranks = signed.Select(Math.Abs).Ranks(RankDefinition.Average);
        double total = ranks.Sum(), positive = ranks.Where((_, i) => signed[i] > 0).Sum();
        double lesser = Math.Min(positive, total - positive);
        double tail = ranks.Length <= MostExact
            ? ExactTail(ranks, lesser)
            : Normal.CDF(total / 2, Math.Sqrt(ranks.Sum(rank => rank * rank)) / 2, lesser + 0.5);
        return Math.Min(1, 2 * tail);
    }

    // The law of a sum of ranks that each count with probability one half. Twice a shared rank is whole.
    private static double ExactTail(double[] ranks, double sum)
    {
        double[] law = new double[(int)(2 * sum) + 1];
        law[0] = 1;
        foreach (int twice in ranks.Select(rank => (int)(2 * rank)))
        {
            for (int value = law.Length - 1; value >= 0; value--)
            {
                law[value] = (law[value] + (value >= twice ? law[value - twice] : 0)) / 2;
            }
        }

        return law.Sum();
    }
}
