using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Transforms;

public sealed record DiffOptions : PluginOptions
{
    [Description("How many rows back the difference reaches: 12 for the change over a year of months.")]
    [Range(1, SeriesMap.MostLag)]
    public int Lag { get; init; } = 1;
}

[Transform("diff", "The change since an earlier row.")]
public sealed class DiffTransform(DiffOptions options) : BuiltInTransform
{
    public override int Memory => options.Lag;

    internal override SeriesMap Estimate(ReadOnlySpan<double> values, long start, int? period) =>
        new Difference(options.Lag);
}
