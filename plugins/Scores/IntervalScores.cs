using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Scores;

public sealed record IntervalOptions : PluginOptions
{
    [Description("The probability that the central interval should hold the outcome.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double Level { get; init; } = 0.95;
}

[Score("coverage", "The share of outcomes within a central interval.")]
public sealed class Coverage(IntervalOptions options) : IScore
{
    public double? Ideal => options.Level;

    public double? Loss(Prediction forecast, double actual) => forecast.Central(100 * options.Level) is var (low, high)
        ? (low <= actual && actual <= high ? 1 : 0)
        : null;
}

[Score("interval-score", "Winkler's score: an interval's width, plus 2 / (1 - level) times any miss.")]
public sealed class IntervalScore(IntervalOptions options) : IScore
{
    public double? Loss(Prediction forecast, double actual) => forecast.Central(100 * options.Level) is var (low, high)
        ? high - low + 2 / (1 - options.Level) * (Math.Max(low - actual, 0) + Math.Max(actual - high, 0))
        : null;
}
