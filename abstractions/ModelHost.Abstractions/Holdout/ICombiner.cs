namespace ModelHost.Abstractions;

/// <summary>Weighs the members of a pool, usually by their forecasts of rows that they did not see.</summary>
public interface ICombiner
{
    /// <summary>Weighs the members. The host asks at each fit, and the pool holds nothing from after it.</summary>
    /// <exception cref="ModelException">The members cannot be weighed. Only this pool fails.</exception>
    Combination Combine(Pool pool);
}

/// <summary>What a combiner decided.</summary>
/// <param name="Weights">
/// One for each member: finite, not negative and not all 0. The host scales them to a sum of 1, and mixes the members'
/// paths in those shares.
/// </param>
public sealed record Combination(IReadOnlyList<double> Weights)
{
    /// <summary>For choices.csv, each member's score, or null where it has none. It may be left empty.</summary>
    public IReadOnlyList<double?> Scores { get; init; } = [];

    /// <summary>A member whose variance is to be fitted to every member that has none.</summary>
    public int? VarianceOf { get; init; }

    /// <summary>The rows of diagnostics.csv.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Things the user should know, such as that a member could not be scored.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];
}
