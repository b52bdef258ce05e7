using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using ModelHost.Data;
using ModelHost.Documents;

namespace ModelHost.Studies;

// The keys of a study file. A DocumentNode is bound later, once the columns and plugins are known.

internal sealed record StudyFile
{
    public const int CurrentVersion = 1;

    [Description("The format of this file.")]
    [Range(1, CurrentVersion)]
    public int Version { get; init; } = CurrentVersion;

    [Description("The title of the report: by default, the file's name.")]
    public string? Name { get; init; }

    [Description("The folder for the results, relative to the study, unless --out gives one.")]
    public string? Out { get; init; }

    [Description("Every random draw derives from this number.")]
    public long Seed { get; init; } = 1;

    [Description("The series: a file or a simulation.")]
    public required DataSection Data { get; init; }

    [Description("Tests of the data or of residuals.")]
    public DocumentNode? Tests { get; init; }

    [Description("The models, each under its name.")]
    public DocumentNode? Models { get; init; }

    [Description("A forecast from the end of the data.")]
    public ForecastSection? Forecast { get; init; }

    [Description("Forecasts from rolling origins, scored against the data.")]
    public BacktestSection? Backtest { get; init; }

    [Description("What a shock does to the targets in each model.")]
    public ImpulseOptions? Impulse { get; init; }

    [Description("Seconds that one fit, description, forecast or test may take, unless its model says otherwise.")]
    [Range(0, 1e6, MinimumIsExclusive = true)]
    public double? TimeLimit { get; init; }

    [Description("Bulky results to leave out.")]
    public IReadOnlyList<Output> Omit { get; init; } = [];

    [Description("Whether a model or test that a series cannot serve fails the run, or is skipped for that series.")]
    public Unsuited Unsuited { get; init; }
}

internal enum Unsuited
{
    Fail,
    Skip,
}

internal enum Output
{
    Fitted,
    Curves,
    Backtest,
    SavedModels,
    Report,
    Choices,
}

internal sealed record DataSection : DataOptions
{
    [Description("The data file, relative to the study; - is standard input.")]
    public string? File { get; init; }

    [Description("Makes the series from equations, in place of a file.")]
    public SimulateSection? Simulate { get; init; }

    [Description("The column to model, or several for a vector series. Needless if there is only one.")]
    public IReadOnlyList<string> Target { get; init; } = [];

    [Description("Inputs whose future values are given.")]
    public IReadOnlyList<string> Known { get; init; } = [];

    [Description("Transforms of the targets, applied in order.")]
    public DocumentNode? Transform { get; init; }
}

internal sealed record ForecastSection : PluginOptions
{
    [Description("How many steps to forecast.")]
    [Range(1, Limits.Horizon)]
    public required int Horizon { get; init; }

    [Description("Levels of further intervals, in percent. 80 and 95 are always given.")]
    public IReadOnlyList<double> Levels { get; init; } = [];

    [Description("Values for which to give the probability that the target is above them.")]
    public IReadOnlyList<double> Above { get; init; } = [];

    [Description("How many of each model's paths to write to paths.csv.")]
    [Range(0, int.MaxValue)]
    public int Paths { get; init; }

    public override IEnumerable<OptionFault> Validate() => ForecastFigures.Validate(Levels, Above);
}

internal sealed record BacktestSection : PluginOptions
{
    [Description("The first time to forecast.")]
    public string? Start { get; init; }

    [Description("In place of start: how many of the last rows to forecast.")]
    [Range(1, int.MaxValue)]
    public int? Last { get; init; }

    [Description("With last: the largest share of a series' rows to forecast, so that a short series keeps enough.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double? Share { get; init; }

    [Description("How many steps to forecast from each origin.")]
    [Range(1, Limits.Horizon)]
    public int Horizon { get; init; } = 1;

    [Description("The rows from one origin to the next.")]
    [Range(1, int.MaxValue)]
    public int Every { get; init; } = 1;

    [Description("Fit again after this many origins, or never.")]
    public string Refit { get; init; } = "never";

    [Description("Fit on only this many of the latest rows.")]
    [Range(1, int.MaxValue)]
    public int? Window { get; init; }

    [Description("The model that the others are compared with: by default, the first.")]
    public string? Baseline { get; init; }

    [Description("Levels of further intervals, in percent: by default, the forecast's.")]
    public IReadOnlyList<double>? Levels { get; init; }

    [Description("Values for which to give the probability that the target is above them: by default, the forecast's.")]
    public IReadOnlyList<double>? Above { get; init; }

    [Description("Scores beyond those that every backtest has.")]
    public DocumentNode? Scores { get; init; }

    [Description("The score by which the models are ranked, and the winner's lead is tested: by default, the MASE.")]
    public DocumentNode? RankBy { get; init; }

    public int OriginsPerFit => int.TryParse(Refit, CultureInfo.InvariantCulture, out int count) ? count : int.MaxValue;

    public override IEnumerable<OptionFault> Validate()
    {
        if (Start is null == Last is null)
        {
            yield return new(nameof(Last), "a backtest needs either `start` (a time) or `last` (a number of rows)");
        }

        if (Share is not null && Last is null)
        {
            yield return new(nameof(Share), "`share` limits `last`. Give that in place of `start`");
        }

        if (Refit != "never" && OriginsPerFit is < 1 or int.MaxValue)
        {
            yield return new(nameof(Refit), $"`refit` must be never or a positive whole number, not '{Refit}'");
        }

        foreach (OptionFault fault in ForecastFigures.Validate(Levels ?? [], Above ?? []))
        {
            yield return fault;
        }
    }
}
