namespace ModelHost.Combiners;

/// <summary>How readily a member joins a pool that rehearses.</summary>
internal enum PoolStanding
{
    Ordinary,
    Favoured,
    Doubted,
}

/// <summary>How a member fared in a pool's rehearsal.</summary>
/// <param name="Standing">How readily it joins.</param>
/// <param name="Loss">Its error; null if it could not be rehearsed.</param>
internal readonly record struct RehearsalScore(PoolStanding Standing, double? Loss);

/// <summary>
/// Chooses the members of a pool. A rehearsal is too short to pick a winner by, so it only sheds the clear losers.
/// </summary>
internal static class PoolSelection
{
    // These are ratios of losses.
    private const double Tolerated = 1.15, ToleratedIfFew = 1.3, Level = 1.05, Win = 0.98, ClearWin = 0.85;

    // With fewer, one of several models can win or lose clearly by luck.
    private const int ConvincingRows = 40;

    // With this many, a favoured member may lose by a further factor of e. With three times as many it is 12%.
    private const double DoubtfulRows = 8;

    /// <summary>The losses over that of the best member that is not doubted.</summary>
    public static RehearsalScore[] Relative(RehearsalScore[] scores)
    {
        double? best = scores.Where(score => score.Standing != PoolStanding.Doubted).Min(score => score.Loss)
            ?? scores.Min(score => score.Loss);
        return Array.ConvertAll(scores, score => score with { Loss = score.Loss / best });
    }

    /// <summary>The position of the best member: the first, of those that only rounding tells apart.</summary>
    public static int[] Best(RehearsalScore[] scores)
    {
        double? least = scores.Min(score => score.Loss);
        return [least is null ? 0 : Array.FindIndex(scores, score => score.Loss <= least * (1 + 1e-9))];
    }

    /// <summary>The positions of the members that join.</summary>
    /// <param name="scores">The relative scores.</param>
    /// <param name="held">How many rows were forecast.</param>
    public static int[] Supported(RehearsalScore[] scores, int held)
    {
        // The other members would only blur a clearly better forecast.
        double? challenge = scores.Where(score => score.Standing == PoolStanding.Doubted).Min(score => score.Loss);
        bool isClear = challenge < ClearWin && held >= ConvincingRows;

        (double tolerated, double doubted) = held >= ConvincingRows ? (Tolerated, Level) : (ToleratedIfFew, Win);

        // The shorter the rehearsal, the more a favoured member must lose by.
        double benefit = Math.Exp(Math.Pow(DoubtfulRows / Math.Max(held, 1), 2));
        bool Joins(RehearsalScore score) => score.Standing switch
        {
            PoolStanding.Doubted => score.Loss < doubted && score.Loss <= Tolerated * challenge,
            _ when isClear => false,
            PoolStanding.Favoured => !(score.Loss > tolerated * benefit),
            _ => score.Loss <= tolerated,
        };
        int[] members = [.. scores.Index().Where(one => Joins(one.Item)).Select(one => one.Index)];
        return members.Length > 0 ? members : Best(scores);
    }
}
