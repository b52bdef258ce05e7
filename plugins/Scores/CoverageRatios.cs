using MathNet.Numerics.Distributions;

namespace ModelHost.Scores;

/// <summary>
/// Likelihood-ratio tests that hits come independently at a given rate. The p-values are exact: a value at risk is
/// passed so seldom that the chi-squared limits fail even for a few years of days.
/// </summary>
internal sealed class CoverageRatios(double rate)
{
    // Outcomes less likely than this add nothing that matters to a p-value.
    private const double LeastLogProbability = -60;

    // Statistics that differ by rounding alone are ties.
    private const double Tie = 1e-9;

    /// <summary>Kupiec's (1995) test of the rate alone.</summary>
    public (double Statistic, double PValue) Kupiec(HitCounts seen)
    {
        double statistic = OfRate(seen.Hits, seen.Misses);
        double pValue = LikelyHits(seen.Count)
            .Where(hits => OfRate(hits, seen.Count - hits) >= statistic - Tie)
            .Sum(hits => Math.Exp(Binomial.PMFLn(rate, seen.Count, hits)));
        return (statistic, pValue);
    }

    /// <summary>Christoffersen's (1998) test of conditional coverage: the rate and independence together.</summary>
    public (double Statistic, double PValue) Christoffersen(HitCounts seen)
    {
        double statistic = OfRate(seen.Hits, seen.Misses) + OfIndependence(seen), pValue = 0;
        foreach (int hits in LikelyHits(seen.Count))
        {
            double ofRate = OfRate(hits, seen.Count - hits), ofSequence = LogLikelihood(hits, seen.Count - hits, rate);
            foreach (HitCounts other in HitCounts.All(seen.Count, hits))
            {
                double logProbability = other.LogSequences + ofSequence;
                if (logProbability > LeastLogProbability && ofRate + OfIndependence(other) >= statistic - Tie)
                {
                    pValue += Math.Exp(logProbability);
                }
            }
        }

        return (statistic, pValue);
    }

    // Against a Markov chain of first order.
    private static double OfIndependence(HitCounts counts) => 2 * Math.Max(
        0,
        Maximised(counts.HitAfterMiss, counts.MissAfterMiss) + Maximised(counts.HitAfterHit, counts.MissAfterHit)
        - Maximised(counts.HitAfterMiss + counts.HitAfterHit, counts.MissAfterMiss + counts.MissAfterHit));

    private static double Maximised(int hits, int misses) =>
        LogLikelihood(hits, misses, (double)hits / (hits + misses));

    private static double LogLikelihood(int hits, int misses, double probability) =>
        (hits > 0 ? hits * Math.Log(probability) : 0) + (misses > 0 ? misses * Math.Log(1 - probability) : 0);

    private double OfRate(int hits, int misses) =>
        2 * Math.Max(0, Maximised(hits, misses) - LogLikelihood(hits, misses, rate));

    private IEnumerable<int> LikelyHits(int count) =>
        Enumerable.Range(0, count + 1).Where(hits => Binomial.PMFLn(rate, count, hits) > LeastLogProbability);
}
