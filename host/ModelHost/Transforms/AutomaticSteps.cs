using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Transforms;

// Each of these steps is taken only if the rows being fitted call for it. So every series of a panel decides for
// itself, and a fit in a backtest decides from its own past.

internal sealed record AutoScaleStep : TransformStep
{
    private const double SquareRoot = 0.5;

    // Fewer rows cannot tell growth that will last from the first part of an S.
    private const int LeastRowsForLogs = 30;

    [Description("The Box-Cox power, if the noise grows with the level. Zeros, or under 30 rows, raise it to 0.5.")]
    [Range(0.0, 1.0)]
    public double Lambda { get; init; }

    [Description("The lengths that a season may have, which is not noise. Left out, the calendar's.")]
    [Range(2, Limits.Lag)]
    public IReadOnlyList<int> Period { get; init; } = [];

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        double[] observed = Array.FindAll(values.ToArray(), double.IsFinite);
        double least = observed.DefaultIfEmpty().Min();
        double[] y = SeriesTraits.Latest(values, Period.DefaultIfEmpty(period ?? 1).Max());
        int season = Period.Count > 0 ? SeriesTraits.SuggestedPeriod(y, Period) : period ?? 1;
        if (least < 0 || !SeriesTraits.NoiseGrows(y, season))
        {
            return new Identity();
        }

        double lambda = least == 0 || observed.Length < LeastRowsForLogs ? Math.Max(Lambda, SquareRoot) : Lambda;
        return new Power(lambda, Shift: 0, Unit: 1) { Floor = lambda == 0 ? least / 10 : 0 };
    }

    public override Finding Describe(Transform estimated) => estimated switch
    {
        Power { Lambda: 0 } => new("scale", "log", 0, "The noise grows with the level, so logs are taken."),
        Power power => new("scale", "power", power.Lambda, "The noise grows with the level, so a root is taken."),
        _ => new("scale", "original", null, "The data are left on their own scale."),
    };
}

internal sealed record AutoDiffStep : TransformStep
{
    public override int Memory => 1;

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        SeriesTraits.HasUnitRoot(SeriesTraits.Latest(values)) ? new Difference(1) : new Identity();

    public override Finding Describe(Transform estimated) => estimated is Identity
        ? new("differences", "none", 0, "The series returns to a level.")
        : new("differences", "taken", 1, "The series has no level to return to, so its changes are modelled.");
}

internal sealed record AutoDeseasonStep : TransformStep
{
    // The effects' standard deviation over that of a one-step error. A smaller season cuts that error by under 3%.
    private const double LeastSize = 0.25;

    [Description("The lengths of season to choose from. Left out, the calendar's: 12 for months.")]
    [Range(2, Limits.Lag)]
    public IReadOnlyList<int> Period { get; init; } = [];

    [Description("Whether the season is a factor on the level, provided that every value is positive.")]
    public bool Multiplicative { get; init; }

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        IReadOnlyList<int> periods = Period.Count == 0 && period is int natural ? [natural] : Period;
        double[] y = SeriesTraits.Latest(values, periods.DefaultIfEmpty(1).Max());
        int length = periods.Count > 0 ? SeriesTraits.SuggestedPeriod(y, periods) : 1;
        bool ratios = Multiplicative && !values.ToArray().Any(value => value <= 0);
        if (length == 1 || SeasonalEffects.Of(values, start, length, ratios) is not { } season)
        {
            return new Identity();
        }

        ChangeRegression? fit = ChangeRegression.Fit(ratios ? Array.ConvertAll(y, Math.Log) : y, length);
        double noise = fit is null ? 0 : fit.SumOfSquares / fit.Count;
        return season.Variance > LeastSize * LeastSize * noise ? season.Shrunk().Removal() : new Identity();
    }

    public override Finding Describe(Transform estimated) => estimated is Identity
        ? new("season", "none", null, "No season is large enough to help a forecast.")
        : new("season", "found", estimated.DegreesOfFreedom + 1, "A season of this many rows is taken out.");
}

internal sealed record AutoCycleStep : TransformStep
{
    [Description("The rows in the cycle, which need not be whole: 365.25 for a year of days.")]
    [Range(3.0, 1e9)]
    public required double Period { get; init; }

    public override Transform Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        HarmonicRegression.Fit(values, start, Period) ?? (Transform)new Identity();

    public override Finding Describe(Transform estimated) => estimated is Harmonics harmonics
        ? new("cycle", "found", Period, FormattableString.Invariant(
            $"A cycle of this many rows is taken out, with Fourier terms up to order {harmonics.Sines.Count}."))
        : new("cycle", "none", Period, "No cycle of this many rows is evident.");
}
