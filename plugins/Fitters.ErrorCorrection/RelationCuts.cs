namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>The rows in the order of the relation, and the places where a threshold may part them.</summary>
/// <param name="Order">The rows' positions, by rising relation.</param>
/// <param name="Cuts">For each threshold, the number of rows at or below it, ascending.</param>
internal sealed record RelationCuts(int[] Order, int[] Cuts)
{
    /// <param name="relation">Its value at each row.</param>
    /// <param name="leastRows">The fewest rows on each side.</param>
    /// <param name="most">How many cuts to keep, evenly spaced, if there are more.</param>
    public static RelationCuts Of(double[] relation, int leastRows, int most)
    {
        // The difference of two rounded rates has ties that its own rounding must not part.
        int[] order = SortOrder.Of(relation);
        double tie = 1e-10 * (relation[order[^1]] - relation[order[0]]);
        int[] cuts =
        [
            .. Enumerable.Range(leastRows, Math.Max(0, relation.Length - 2 * leastRows + 1))
                .Where(cut => relation[order[cut]] - relation[order[cut - 1]] > tie),
        ];
        int Spaced(int i) => cuts[i * (cuts.Length - 1L) / (most - 1)];
        return new RelationCuts(order, cuts.Length <= most ? cuts : [.. Enumerable.Range(0, most).Select(Spaced)]);
    }
}
