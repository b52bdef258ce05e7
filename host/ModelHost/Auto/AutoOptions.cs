namespace ModelHost;

/// <summary>What to tell <see cref="StudyHost.Auto"/>. Whatever is left out is found from the data.</summary>
public sealed record AutoOptions
{
    /// <summary>The columns to model.</summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>The inputs whose future values are given.</summary>
    public IReadOnlyList<string> Known { get; init; } = [];

    /// <summary>How many steps to forecast.</summary>
    public int? Horizon { get; init; }

    /// <summary>How many of the last rows to backtest.</summary>
    public int? Last { get; init; }

    /// <inheritdoc cref="SeriesFileOptions.DataKeys"/>
    public IEnumerable<KeyValuePair<string, string>> DataKeys { get; init; } = [];

    /// <summary>Where study.yaml and its results go: by default, <c>results/</c> and the data file's name.</summary>
    public string? Folder { get; init; }

    /// <summary>A file of further <c>models</c>, written as in a study, which may join the recommended pool.</summary>
    public string? Candidates { get; init; }

    /// <summary>How many threads examine the series.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;
}
