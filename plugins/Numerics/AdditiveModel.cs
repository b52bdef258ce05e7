namespace ModelHost.Numerics;

/// <summary>What all the fits of one response share.</summary>
/// <param name="Blocks">The summands.</param>
/// <param name="Observed">The response as it was observed, whatever the loss.</param>
/// <param name="HasIntercept">Whether there is a constant.</param>
/// <param name="Context">The study's choices.</param>
internal sealed record AdditiveModel(
    IReadOnlyList<Block> Blocks, ReadOnlyMemory<double> Observed, bool HasIntercept, FitContext Context)
{
    public Criterion Selector { get; } = new(Context.Selector, Observed.Length);

    /// <summary>The square root of each row's weight, all positive; or empty for equal weights.</summary>
    public ReadOnlyMemory<double> RootWeights { get; init; }

    /// <summary>The fitter's limit on curves, from which its limit on basis functions follows.</summary>
    public int MostCurves { get; init; } = TermLimit.Fitted;

    public AdditiveModel Replace(int block, Block replacement) =>
        this with { Blocks = [.. Blocks.Select((old, j) => j == block ? replacement : old)] };
}
