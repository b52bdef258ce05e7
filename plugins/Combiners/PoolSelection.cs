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
/// <param name="Loss">Its error; null if it could not be rehearsed, and infinite if it ran away.</param>
internal readonly record struct RehearsalScore(PoolStanding Standing, double? Loss);

/// <summary>
/// Chooses the members of a pool. A rehearsal is too short to pick a winner by, so it only sheds the clear losers.
/// </summary>
internal static class PoolSelection
{
    // A favoured member may lose by a second margin, which fades beyond twice this many rows.
    private const double DoubtfulRows = 8;

    /// <summary>The losses over that of the best member that is not doubted.</summary>
    public static RehearsalScore[] Relative(RehearsalScore[] scores)
    {
        RehearsalScore[] sound = Array.FindAll(scores, score => score.Loss < double.PositiveInfinity);
        double best = sound.Where(score => score.Standing != PoolStanding.Doubted).Min(score => score.Loss)
            ?? sound.Min(score => score.Loss)
            ?? 1;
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
        // A mean of m losses is known to a share of about 1 / sqrt(m). A member may lose by that margin, and a
        // doubted one starts a margin behind.
        double margin = Math.Exp(1 / Math.Sqrt(Math.Max(held, 1)));
        double benefit = Math.Min(margin, Math.Exp(Math.Pow(DoubtfulRows / Math.Max(held, 1), 2)));
        double? Handicapped(RehearsalScore score) => score.Loss * (score.Standing == PoolStanding.Doubted ? margin : 1);
        double? limit = margin * scores.Min(Handicapped);
        bool Joins(RehearsalScore score) => score.Standing == PoolStanding.Favoured
            ? !(score.Loss > benefit * limit)
            : Handicapped(score) <= limit;

        int[] members = [.. scores.Index().Where(one => Joins(one.Item)).Select(one => one.Index)];
        return members.Length > 0 ? members : Best(scores);
    }
}
