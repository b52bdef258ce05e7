using MathNet.Numerics;

namespace ModelHost.Scores;

/// <summary>All that the coverage tests need of a sequence of hits and misses.</summary>
/// <param name="Count">Its length.</param>
/// <param name="Hits">How many are hits.</param>
/// <param name="Runs">How many unbroken runs the hits form.</param>
/// <param name="First">1 if it starts with a hit, and otherwise 0.</param>
/// <param name="Last">Likewise for its end.</param>
internal readonly record struct HitCounts(int Count, int Hits, int Runs, int First, int Last)
{
    public int Misses => Count - Hits;

    public int HitAfterHit => Hits - Runs;

    public int HitAfterMiss => Runs - First;

    public int MissAfterHit => Runs - Last;

    public int MissAfterMiss => Misses - RunsOfMisses;

    /// <summary>The logarithm of how many sequences have these counts.</summary>
    public double LogSequences => LogSplits(Hits, Runs) + LogSplits(Misses, RunsOfMisses);

    private int RunsOfMisses => Runs + 1 - First - Last;

    public static HitCounts Of(bool[] hits) => new(
        hits.Length,
        hits.Count(hit => hit),
        hits.Where((hit, i) => hit && (i == 0 || !hits[i - 1])).Count(),
        hits[0] ? 1 : 0,
        hits[^1] ? 1 : 0);

    /// <summary>The counts that sequences with so many hits can have, and a few that none has.</summary>
    public static IEnumerable<HitCounts> All(int count, int hits)
    {
        for (int runs = 0; runs <= Math.Min(hits, count - hits + 1); runs++)
        {
            for (int ends = 0; ends < 4; ends++)
            {
                yield return new HitCounts(count, hits, runs, ends / 2, ends % 2);
            }
        }
    }

    // The ways to cut some items into so many runs, none of them empty.
    private static double LogSplits(int items, int runs) =>
        items == 0 && runs == 0 ? 0 : SpecialFunctions.BinomialLn(items - 1, runs - 1);
}
