using ModelHost.Documents;

namespace ModelHost.Auto;

/// <summary>What the user told <c>modelhost auto</c>. Whatever is left out is found from the data.</summary>
/// <param name="DataPath">The data file.</param>
internal sealed record AutoRequest(string DataPath)
{
    public IReadOnlyList<string> Targets { get; init; } = [];

    public IReadOnlyList<string> Known { get; init; } = [];

    public int? Horizon { get; init; }

    /// <summary>How many of the last rows to backtest.</summary>
    public int? Last { get; init; }

    /// <summary>Keys of the study's <c>data</c> that say how to read the file.</summary>
    public MapNode DataKeys { get; init; } = new(default, []);

    public static AutoRequest Of(string dataPath, AutoOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Threads);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Horizon ?? 1, nameof(options.Horizon));
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Last ?? 1, nameof(options.Last));
        return new AutoRequest(dataPath)
        {
            Targets = options.Targets,
            Known = options.Known,
            Horizon = options.Horizon,
            Last = options.Last,
            DataKeys = Studies.DataKeys.ToNode(options.DataKeys),
        };
    }
}
