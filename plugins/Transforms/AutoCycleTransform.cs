using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Transforms;

public sealed record AutoCycleOptions : PluginOptions
{
    [Description("The rows in the cycle, which need not be whole: 365.25 for a year of days.")]
    [Range(3.0, 1e9)]
    public required double Period { get; init; }
}

[Transform("auto-cycle", "Takes out a long cycle by Fourier terms, if one is evident.")]
public sealed class AutoCycleTransform(AutoCycleOptions options) : BuiltInTransform
{
    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        HarmonicRegression.Fit(values, start, options.Period) ?? (SeriesMap)new Identity();

    internal override string NameOf(SeriesMap estimated) => "removing a cycle";

    internal override Finding Describe(SeriesMap estimated) => estimated is Harmonics harmonics
        ? new("cycle", "found", options.Period, FormattableString.Invariant(
            $"A cycle of this many rows is taken out, with Fourier terms up to order {harmonics.Sines.Count}."))
        : new("cycle", "none", options.Period, "No cycle of this many rows is evident.");
}
