namespace ModelHost.Evaluation;

/// <summary>
/// The factors and offsets of <see cref="FitUncertainty.ForPaths"/>, kept for all the origins of one fit. Those of a
/// path do not depend on how many are drawn, so the longest list serves every batch.
/// </summary>
/// <param name="member">The fit.</param>
internal sealed class PathWidening(Member member)
{
    private readonly (double[] Factors, double[] Offsets)[] longest =
        [.. member.Shocks.Select(_ => (Array.Empty<double>(), Array.Empty<double>()))];

    /// <summary>Those of at least so many paths. They are shared, and must not be changed.</summary>
    public (double[] Factors, double[] Offsets) For(int target, int count)
    {
        lock (longest)
        {
            if (longest[target].Factors.Length < count)
            {
                longest[target] = member.Uncertainty?[target].ForPaths(count, target, RootMeanSquare(target))
                    ?? ([.. Enumerable.Repeat(1.0, count)], new double[count]);
            }

            return longest[target];
        }
    }

    // Summed in order, since the forecasts of saved models rest on its last digit.
    private double RootMeanSquare(int target)
    {
        double squares = 0;
        foreach (double shock in member.Shocks[target].Span)
        {
            squares += shock * shock;
        }

        return Math.Sqrt(squares / member.Shocks[target].Length);
    }
}
