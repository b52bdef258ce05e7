using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Scores;

public sealed record QuantileOptions : PluginOptions
{
    [Description("The probability of an outcome at or below the quantile.")]
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double Level { get; init; } = 0.95;
}

[Score("pinball", "Quantile loss: level times a shortfall of the quantile, or 1 - level times its excess.")]
public sealed class Pinball(QuantileOptions options) : IScore
{
    public double? Loss(Prediction forecast, double actual) => forecast.Quantile(options.Level) is double quantile
        ? (actual - quantile) * (actual < quantile ? options.Level - 1 : options.Level)
        : null;
}
