namespace ModelHost.Auto;

/// <summary>
/// Chooses the members of the recommended model. A rehearsal is too short to pick a winner by, so it only sheds the
/// clear losers, and the rest share the weight equally.
/// </summary>
internal static class PoolSelection
{
    public const string Name = "auto";

    // These are ratios of losses.
    private const double Tolerated = 1.15, ToleratedIfFew = 1.3, Win = 0.95, ClearWin = 0.85, NearWinner = 1.15;

    // With fewer, one of several models can win or lose clearly by luck.
    private const int ConvincingOrigins = 40;

    public static IReadOnlyList<CandidateModel> Choose(IReadOnlyList<RehearsalResult> results, int origins)
    {
        RehearsalResult[] usable =
            [.. results.Where(one => one.Fault is null && one.Candidate.Role != PoolRole.Baseline)];
        RehearsalResult[] nonlinear =
            [.. usable.Where(one => one.Candidate.Role == PoolRole.Nonlinear && one.Loss < Win)];

        double tolerated = origins >= ConvincingOrigins ? Tolerated : ToleratedIfFew;

        // Linear members would only blur a clearly better forecast.
        double? best = nonlinear.Min(one => one.Loss);
        IEnumerable<RehearsalResult> members = best < ClearWin && origins >= ConvincingOrigins
            ? nonlinear.Where(one => one.Loss <= NearWinner * best)
            : usable.Where(one => one.Candidate.Role switch
            {
                PoolRole.Anchor => true,
                PoolRole.Linear => one.Loss <= tolerated || usable.All(other => other.Loss is null),
                _ => nonlinear.Contains(one),
            });
        return [.. members.Select(one => one.Candidate)];
    }
}
