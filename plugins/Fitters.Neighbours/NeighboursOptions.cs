using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ModelHost.Fitters.Neighbours;

/// <summary>What is fitted to the nearest histories.</summary>
public enum LocalForm
{
    /// <summary>The mean of what followed them.</summary>
    Mean,

    /// <summary>A weighted linear regression: the S-map.</summary>
    Line,
}

public sealed record NeighboursOptions : PluginOptions
{
    [Description("What is fitted to the nearest histories: their mean, or a weighted line (the S-map).")]
    public LocalForm Local { get; init; } = LocalForm.Mean;

    [Description("How many neighbours. A mean chooses from the range by leaving each row out; a line takes the most.")]
    [Range(1, 100_000)]
    public IntRange K { get; init; } = new(1, 250);

    [Description("How fast a line's weights decay with distance. By default it is chosen by leaving each row out.")]
    [Range(0.0, 50)]
    public double? Theta { get; init; }

    /// <inheritdoc/>
    public override IEnumerable<OptionFault> FindIdle() =>
        Local == LocalForm.Mean ? [new(nameof(Theta), "`local` is mean")] : [];
}
