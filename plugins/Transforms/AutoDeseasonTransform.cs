using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;

namespace ModelHost.Transforms;

public sealed record AutoDeseasonOptions : PluginOptions
{
    [Description("The lengths of season to choose from. Left out, the calendar's: 12 for months.")]
    [Range(2, SeriesMap.MostLag)]
    public IReadOnlyList<int> Period { get; init; } = [];

    [Description("Whether the season is a factor on the level, provided that every value is positive.")]
    public bool Multiplicative { get; init; }
}

[Transform("auto-deseason", "Takes out a season, if it is large enough to help a forecast.")]
public sealed class AutoDeseasonTransform(AutoDeseasonOptions options) : BuiltInTransform
{
    // The effects' standard deviation over that of a one-step error. A smaller season cuts that error by under 3%.
    private const double LeastSize = 0.25;

    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        IReadOnlyList<int> periods = options.Period.Count == 0 && period is int natural ? [natural] : options.Period;
        double[] y = SeriesTraits.Latest(values, periods.DefaultIfEmpty(1).Max());
        int length = periods.Count > 0 ? SeriesTraits.SuggestedPeriod(y, periods) : 1;
        bool ratios = options.Multiplicative && !values.ToArray().Any(value => value <= 0);
        if (length == 1 || SeasonalEffects.Of(values, start, length, ratios) is not { } season)
        {
            return new Identity();
        }

        ChangeRegression? fit = ChangeRegression.Fit(ratios ? Array.ConvertAll(y, Math.Log) : y, length);
        double noise = fit is null ? 0 : fit.SumOfSquares / fit.Count;
        return season.Variance > LeastSize * LeastSize * noise ? season.Shrunk().Removal() : new Identity();
    }

    internal override string NameOf(SeriesMap estimated) => "deseason";

    internal override Finding Describe(SeriesMap estimated) => estimated is Identity
        ? new("season", "none", null, "No season is large enough to help a forecast.")
        : new("season", "found", estimated.DegreesOfFreedom + 1, "A season of this many rows is taken out.");
}
