namespace ModelHost.Numerics;

/// <summary>
/// Looks for what a basis is too coarse to follow. A curve of many waves can leave a small basis flat, and its double
/// too, so that neither the degrees of freedom nor a trial of the double would tell.
/// </summary>
internal sealed class ResidualPattern
{
    // A pattern too faint for so many rows is a slight bias of a curve that has used up its basis, which shows there.
    private const int MostRows = 16_384;

    private const int FewestGroups = 16, MostGroups = 512, LeastRowsPerGroup = 4;

    // A false alarm costs only time: a larger basis is tried, and not taken.
    private const double Level = 0.001;

    private readonly Block block;
    private readonly ReadOnlyMemory<double> rootWeights;

    // In order of the argument.
    private readonly int[] rows;

    public ResidualPattern(Block block, ReadOnlyMemory<double> rootWeights)
    {
        (this.block, this.rootWeights) = (block, rootWeights);
        int[] seen = Thinning.Positions(block.Argument.Length, MostRows, new RandomSource(0));
        seen = block.Multiplier.IsEmpty ? seen : Array.FindAll(seen, row => block.Multiplier.Span[row] != 0);
        double[] x = new double[seen.Length];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = block.Argument.Span[seen[i]];
        }

        rows = SortOrder.Of(x);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = seen[rows[i]];
        }
    }

    /// <summary>
    /// The rows are cut into 16, 32, 64... groups of neighbours in x. This is the number of groups whose mean residuals
    /// differ most clearly from zero, or 0 if none do.
    /// </summary>
    public int Groups(ReadOnlySpan<double> residuals)
    {
        ReadOnlySpan<double> x = block.Argument.Span, m = block.Multiplier.Span, root = rootWeights.Span;
        double[] scores = new double[rows.Length];
        bool[] tiesWithNext = new bool[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            int row = rows[i];
            scores[i] = residuals[row] * (m.IsEmpty ? 1 : m[row]) * (root.IsEmpty ? 1 : root[row] * root[row]);
            tiesWithNext[i] = i + 1 < rows.Length && x[rows[i + 1]] == x[row];
        }

        (int clearest, double greatest) = (0, 0);
        for (int groups = FewestGroups; groups <= Math.Min(MostGroups, rows.Length / LeastRowsPerGroup); groups *= 2)
        {
            (double statistic, int count) = ChiSquared(scores, tiesWithNext, rows.Length / groups);
            double excess = (statistic - count) / Math.Sqrt(2 * count);
            if (excess > Math.Max(greatest, 2) && Tails.ChiSquared(statistic, count) < Level)
            {
                (clearest, greatest) = (count, excess);
            }
        }

        return clearest;
    }

    // Each group is measured by its own squares, so that a changing variance is no pattern.
    private static (double Statistic, int Groups) ChiSquared(double[] scores, bool[] tiesWithNext, int rowsPerGroup)
    {
        double statistic = 0, sum = 0, squares = 0;
        int groups = 0;
        for (int i = 0, start = 0; i < scores.Length; i++)
        {
            (sum, squares) = (sum + scores[i], squares + scores[i] * scores[i]);
            if (i + 1 == scores.Length || (i + 1 - start >= rowsPerGroup && !tiesWithNext[i]))
            {
                statistic += squares > 0 ? sum * sum / squares : 0;
                (groups, start, sum, squares) = (groups + 1, i + 1, 0, 0);
            }
        }

        return (statistic, groups);
    }
}
