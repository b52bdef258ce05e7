namespace ModelHost;

/// <summary>Something that a fit chose or passed over: a row of choices.csv.</summary>
/// <param name="Choice">
/// What was being chosen: <c>tuned</c>, <c>member</c>, <c>transform</c> or <c>intervals</c>.
/// </param>
/// <param name="Name">The candidate.</param>
/// <param name="Chosen">Whether the fit uses it.</param>
public sealed record Candidate(string Choice, string Name, bool Chosen)
{
    /// <summary>The target that it concerns; empty for all.</summary>
    public string Variable { get; init; } = "";

    /// <summary>The figure that decided, if there is one.</summary>
    public double? Score { get; init; }

    /// <summary>A member's share of the pool's paths.</summary>
    public double? Weight { get; init; }
}
