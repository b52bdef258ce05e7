namespace ModelHost.Evaluation;

/// <summary>
/// The factors and offsets of <see cref="FitUncertainty.ForPaths"/>, kept for all the origins of one fit. Those of a
/// path do not depend on how many are drawn, so the longest list serves every batch.
/// </summary>
/// <param name="member">The fit.</param>
/// <param name="spreads">Per target, the root mean square of its shocks.</param>
internal sealed class PathWidening(Member member, double[] spreads)
{
    private readonly (double[] Factors, double[] Offsets)[] longest =
        [.. spreads.Select(_ => (Array.Empty<double>(), Array.Empty<double>()))];

    /// <summary>Those of at least so many paths. They are shared, and must not be changed.</summary>
    public (double[] Factors, double[] Offsets) For(int target, int count)
    {
        lock (longest)
        {
            if (longest[target].Factors.Length < count)
            {
                longest[target] = member.Uncertainty?[target].ForPaths(count, target, spreads[target])
                    ?? ([.. Enumerable.Repeat(1.0, count)], new double[count]);
            }

            return longest[target];
        }
    }
}
