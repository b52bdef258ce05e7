using System.Collections.ObjectModel;
using ModelHost.Evaluation;
using ModelHost.Tables;

namespace ModelHost;

/// <summary>The accuracy of a backtest's forecasts of one target at one step, on the original scale.</summary>
public sealed record BacktestScore
{
    private BacktestScore()
    {
    }

    /// <summary>The target.</summary>
    public string Variable { get; private init; } = "";

    /// <summary>The step, from 1.</summary>
    public int Step { get; private init; }

    /// <summary>How many forecasts were scored.</summary>
    public int Count { get; private init; }

    /// <summary>The average of the forecast's mean less the actual value.</summary>
    public double Bias { get; private init; }

    /// <summary>The mean squared error of the forecast's mean.</summary>
    public double Mse { get; private init; }

    /// <summary>The mean absolute error of the forecast's median.</summary>
    public double Mae { get; private init; }

    /// <summary>That over the mean absolute change before the backtest; null if nothing changed.</summary>
    public double? Mase { get; private init; }

    /// <summary>The mean continuous ranked probability score.</summary>
    public double Crps { get; private init; }

    /// <summary>The share of values within the 80% interval; null if there were no intervals.</summary>
    public double? Coverage80 { get; private init; }

    /// <summary>The share of values within the 95% interval; null if there were no intervals.</summary>
    public double? Coverage95 { get; private init; }

    /// <summary>The <see cref="BacktestOptions.Scores"/>, by names such as <c>pinball(level=0.9)</c>.</summary>
    public IReadOnlyDictionary<string, double?> Named { get; private init; } =
        ReadOnlyDictionary<string, double?>.Empty;

    internal static BacktestScore Of(StepScores step, string target) => new()
    {
        Variable = target,
        Step = step.Step,
        Count = step.Count,
        Bias = step.Scores[ScoreColumns.Bias]!.Value,
        Mse = step.Scores[ScoreColumns.Mse]!.Value,
        Mae = step.Scores[ScoreColumns.Mae]!.Value,
        Mase = step.Scores[ScoreColumns.Mase],
        Crps = step.Scores[ScoreColumns.Crps]!.Value,
        Coverage80 = step.Scores[ScoreColumns.Coverage80],
        Coverage95 = step.Scores[ScoreColumns.Coverage95],
        Named = step.Scores.Count > ScoreColumns.Fixed.Count
            ? new OrderedDictionary<string, double?>(step.Scores.Skip(ScoreColumns.Fixed.Count))
            : ReadOnlyDictionary<string, double?>.Empty,
    };
}
