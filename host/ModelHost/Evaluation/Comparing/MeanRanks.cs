using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace ModelHost.Evaluation;

/// <summary>Models ranked within each series, with Friedman's test and Nemenyi's distance (Demsar 2006).</summary>
/// <param name="Means">Each model's mean rank, from 1.</param>
/// <param name="PValue">Friedman's test that no model tends to rank above another.</param>
/// <param name="CriticalDistance">Mean ranks further apart than this differ at 5%, allowing for all pairs.</param>
internal sealed record MeanRanks(double[] Means, double PValue, double CriticalDistance)
{
    private const double Level = 0.95;

    /// <param name="scores">For each of at least one series, the scores of the same two or more models.</param>
    public static MeanRanks Of(IReadOnlyList<double[]> scores)
    {
        (int n, int k) = (scores.Count, scores[0].Length);
        double[][] ranks = [.. scores.Select(series => series.Ranks(RankDefinition.Average))];
        double[] means = [.. Enumerable.Range(0, k).Select(model => ranks.Average(series => series[model]))];

        // The variance of the ranks as they are allows for ties.
        double Spread(double[] some) => some.Sum(rank => Math.Pow(rank - (k + 1) / 2.0, 2));
        double variance = ranks.Average(Spread) / (k - 1);
        double statistic = variance > 0 ? n * Spread(means) / variance : 0;
        return new MeanRanks(
            means,
            SpecialFunctions.GammaUpperRegularized((k - 1) / 2.0, statistic / 2),
            RangeQuantile(k) * Math.Sqrt(k * (k + 1.0) / (12.0 * n)));
    }

    // The upper 5% point of the range of k standard normal values.
    private static double RangeQuantile(int k)
    {
        double Below(double range) => k * Integrate.GaussLegendre(
            z => Normal.PDF(0, 1, z) * Math.Pow(Normal.CDF(0, 1, z) - Normal.CDF(0, 1, z - range), k - 1), -8, 8);
        return Brent.FindRoot(range => Below(range) - Level, 1, 12, accuracy: 1e-9);
    }
}
