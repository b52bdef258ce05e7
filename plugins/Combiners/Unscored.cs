namespace ModelHost.Combiners;

/// <summary>What becomes of members that could not forecast the held-out rows.</summary>
internal static class Unscored
{
    public static IEnumerable<string> Messages(Pool pool, IReadOnlyList<HeldOutForecasts> members) =>
        from member in pool.Members.Zip(members)
        where member.Second.Fault is not null
        select $"{member.First} has no errors to be weighed by: {member.Second.Fault}";

    /// <summary>The combination when none could.</summary>
    public static Combination Equally(Pool pool, IEnumerable<string> messages) => new EqualWeights().Combine(pool) with
    {
        Messages = [.. messages, "the weights are equal, since no member could forecast the held-out rows"],
    };
}
