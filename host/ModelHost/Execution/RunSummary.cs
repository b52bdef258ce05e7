namespace ModelHost;

/// <summary>What a run came to. The figures themselves are in the folder's tables.</summary>
/// <param name="Folder">Where the results are.</param>
/// <param name="Criterion">
/// What the ranking goes by: the backtest's score, such as <c>mase</c>; or else <c>mean_error</c> in a simulation; or
/// else <c>bic</c>.
/// </param>
/// <param name="Ranking">The models, best first.</param>
/// <param name="Failures">What failed, by cause.</param>
public sealed record RunSummary(
    string Folder, string Criterion, IReadOnlyList<RankedModel> Ranking, IReadOnlyList<Notice> Failures)
{
    /// <summary>What models that did not fail had to say, such as that a term was dropped.</summary>
    public IReadOnlyList<Notice> Messages { get; init; } = [];

    /// <summary>How often the user's own plugins were called, and what for.</summary>
    public IReadOnlyList<PluginCalls> Calls { get; init; } = [];
}

/// <summary>A model's place in the ranking.</summary>
/// <param name="Name">The model.</param>
/// <param name="Rank">From 1; null if it failed or cannot be compared with the others.</param>
/// <param name="Value">The criterion; lower is better.</param>
/// <param name="Relative">The criterion over the baseline's, unless it is BIC.</param>
public sealed record RankedModel(string Name, int? Rank, double? Value, double? Relative);

/// <summary>A message, or a cause of failure, that one or more models gave.</summary>
/// <param name="Text">The message.</param>
/// <param name="Model">The first model that gave it; null for a test.</param>
/// <param name="Series">The first series on which it did; empty for a single series.</param>
/// <param name="Count">How often it occurred.</param>
public sealed record Notice(string Text, string? Model, string Series, int Count)
{
    /// <summary>Whether it says that a model, a test or some values were left out, which a user must see.</summary>
    public bool IsOmission { get; init; }
}
