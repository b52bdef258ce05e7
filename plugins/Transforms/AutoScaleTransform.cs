using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using ModelHost.Numerics;

namespace ModelHost.Transforms;

public sealed record AutoScaleOptions : PluginOptions
{
    [Description("The Box-Cox power, if the noise grows with the level. Zeros, or under 30 rows, raise it to 0.5.")]
    [Range(0.0, 1.0)]
    public double Lambda { get; init; }

    [Description("The lengths that a season may have, which is not noise. Left out, the calendar's.")]
    [Range(2, SeriesMap.MostLag)]
    public IReadOnlyList<int> Period { get; init; } = [];
}

[Transform("auto-scale", "A log or a root, if the noise grows with the level.")]
public sealed class AutoScaleTransform(AutoScaleOptions options) : BuiltInTransform
{
    private const double SquareRoot = 0.5;

    // Fewer rows cannot tell growth that will last from the first part of an S.
    private const int LeastRowsForLogs = 30;

    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period)
    {
        double[] observed = Array.FindAll(values.ToArray(), double.IsFinite);
        double least = observed.DefaultIfEmpty().Min();
        double[] y = SeriesTraits.Latest(values, options.Period.DefaultIfEmpty(period ?? 1).Max());
        int season = options.Period.Count > 0 ? SeriesTraits.SuggestedPeriod(y, options.Period) : period ?? 1;
        if (least < 0 || !SeriesTraits.NoiseGrows(y, season))
        {
            return new Identity();
        }

        bool allowsLogs = least > 0 && observed.Length >= LeastRowsForLogs;
        double lambda = allowsLogs ? options.Lambda : Math.Max(options.Lambda, SquareRoot);
        return new Power(lambda, Shift: 0, Unit: 1) { Floor = lambda == 0 ? least / 10 : 0 };
    }

    internal override string NameOf(SeriesMap estimated) =>
        estimated switch { Power { Lambda: 0 } => "log", Power { Lambda: SquareRoot } => "sqrt", _ => "box-cox" };

    internal override Finding Describe(SeriesMap estimated) => estimated switch
    {
        Power { Lambda: 0 } => new("scale", "log", 0, "The noise grows with the level, so logs are taken."),
        Power power => new("scale", "power", power.Lambda, "The noise grows with the level, so a root is taken."),
        _ => new("scale", "original", null, "The data are left on their own scale."),
    };
}
