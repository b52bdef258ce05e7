using MemoryPack;
using ModelHost.Evaluation;
using ModelHost.Plugins;
using ModelHost.Results;

namespace ModelHost.Execution;

/// <summary>What a job leaves behind: finished rows, and the figures that only a whole series can put to use.</summary>
[MemoryPackable]
internal sealed partial class JobResult
{
    /// <summary>Why the job failed.</summary>
    public string? Failure { get; set; }

    /// <summary>Why tests could not be run.</summary>
    public List<string> TestFailures { get; init; } = [];

    public List<ModelMessage> Messages { get; init; } = [];

    /// <summary>Per target, for a fit to all rows.</summary>
    public List<FitSummary> Fits { get; init; } = [];

    /// <summary>Per target, for a fit that is to be ranked against others with no backtest.</summary>
    public List<RowDeviances> Rows { get; init; } = [];

    /// <summary>Per target, for a fit to all rows of a simulated series.</summary>
    public List<TruthScore> Truth { get; init; } = [];

    public List<ForecastError> Errors { get; init; } = [];

    /// <summary>Per target, the scale of each score. The job without a model has them.</summary>
    public List<double[]> Scales { get; init; } = [];

    public List<ScoreFault> ScoreFaults { get; init; } = [];

    [MemoryPackIgnore]
    public List<PluginCalls> Calls { get; } = [];

    public Tally Paths { get; init; } = new();

    public Tally Origins { get; init; } = new();

    /// <summary>Ticks spent on each <see cref="Stage"/>.</summary>
    public Tally Ticks { get; init; } = new();

    public string SeriesName { get; set; } = "";

    /// <summary>The kind of processor that did the job.</summary>
    public string Processor { get; init; } = Execution.Processor.Kind;

    [MemoryPackIgnore]
    public FileParts Parts { get; } = new();

    public void Add(FoldResult<ScoredForecast> scored)
    {
        Errors.AddRange(scored.Forecasts.Select(forecast => forecast.Error));
        ScoreFaults.AddRange(scored.Forecasts.SelectMany(forecast => forecast.Faults).DistinctBy(fault => fault.Score));
        Paths.Add(scored.Paths);
        Origins.Add(scored.Origins);
    }

    /// <summary>Does some work, and adds its time to a stage's.</summary>
    public T Time<T>(string stage, Func<T> work)
    {
        (T value, TimeSpan time) = StartUpTime.Without(work);
        Ticks.Add(stage, time.Ticks);
        return value;
    }
}

/// <summary>Something that the user should know of a model: of one target, or of all.</summary>
[MemoryPackable]
internal sealed partial record ModelMessage(string Text, int? Target = null);
