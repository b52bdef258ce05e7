namespace ModelHost.Numerics;

/// <summary>
/// What backfitting needs of a smoother that is bound to one block. In a weighted fit, the residuals and the effect of
/// each row are multiplied by the root of its weight.
/// </summary>
internal interface IBlockSmoother
{
    /// <summary>Turns partial residuals into the block's effect m f(x) at each row.</summary>
    void Smooth(ReadOnlySpan<double> partialResiduals, Setting setting, Span<double> effect);

    /// <summary>What the curve costs, apart from a plain curve's level.</summary>
    double DegreesOfFreedom(ReadOnlySpan<double> partialResiduals, Setting setting);

    SmoothingParameter Parameter(ReadOnlySpan<double> partialResiduals, Setting setting);

    /// <summary>The share of a line's slope that survives the smooth: 1 for a spline, and less for a kernel.</summary>
    double LineGain(Setting setting);
}
