using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.MarkovSwitching;

public sealed record MarkovSwitchingOptions : PluginOptions
{
    [Description("The number of regimes; the selector chooses from a range.")]
    [Range(1, 6)]
    public IntRange Regimes { get; init; } = 2;

    [Description("Whether each regime has a noise variance of its own.")]
    public bool SwitchingVariance { get; init; } = true;

    [Description("How many starting points to try, since the likelihood has several maxima.")]
    [Range(1, 1000)]
    public int Starts { get; init; } = 12;
}
