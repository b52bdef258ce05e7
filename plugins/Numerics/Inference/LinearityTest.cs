namespace ModelHost.Numerics;

/// <summary>
/// The F test behind <c>p_linear</c>: that a block's nonlinear columns are not needed in an unpenalised regression on
/// splines of every block. It has the right size where a Wald test of penalised coefficients does not, and it owes
/// nothing to the smoother or to the smoothness that was selected.
/// </summary>
public static class LinearityTest
{
    // Twelve nonlinear columns a curve, as many as a cubic spline with ten knots has.
    private const int MaxPieces = 6;

    // The splines may take a third of the rows, so that the test of a short series keeps some power.
    private const int RowsPerColumn = 3;

    /// <summary>Tests that each curve is a straight line, and that each varying coefficient is constant.</summary>
    /// <param name="blocks">
    /// The model, with any extra columns such as an index's derivatives as linear blocks. Their bases are ignored.
    /// </param>
    /// <param name="response">The response.</param>
    /// <param name="intercept">Whether the model has a constant.</param>
    /// <param name="workers">Threads for the pass over the data.</param>
    /// <returns>A p-value per block; null for a linear block, or where the rows are too few.</returns>
    public static double?[] PValues(
        IReadOnlyList<Block> blocks, ReadOnlyMemory<double> response, bool intercept, Workers workers)
    {
        Block[] splines = Splines(blocks, response.Length);

        // A curve's own level would count as a departure from a line through the origin.
        intercept |= blocks.Any(block => block.Multiplier.IsEmpty);
        var unpenalized = new Setting[blocks.Count];
        Array.Fill(unpenalized, new Setting(Shape.Curve));
        PenalizedFit full = new PenalizedRegression(splines, [response], intercept, workers).Solve(0, unpenalized);

        double?[] pValues = new double?[blocks.Count];
        workers.For(blocks.Count, j => pValues[j] =
            blocks[j].Argument.IsEmpty ? null : Compare(full.With(j, new Setting(blocks[j].LinearShape)), full));
        return pValues;
    }

    /// <summary>The blocks, each curve with as many pieces as the rows allow.</summary>
    internal static Block[] Splines(IReadOnlyList<Block> blocks, int rows)
    {
        int curves = Math.Max(1, blocks.Count(block => !block.Argument.IsEmpty));
        int pieces = Math.Clamp((rows / RowsPerColumn - blocks.Count) / (2 * curves), 1, MaxPieces);
        return [.. blocks.Select(block => HermiteBasis.Place(block, pieces))];
    }

    private static double? Compare(PenalizedFit restricted, PenalizedFit full)
    {
        double tested = full.DegreesOfFreedom - restricted.DegreesOfFreedom;
        double spare = full.Regression.Count - full.DegreesOfFreedom;
        double gain = restricted.ResidualSumOfSquares - full.ResidualSumOfSquares;
        return tested >= 1 && spare >= 1 && full.ResidualSumOfSquares > 0
            ? Tails.F(gain / tested / (full.ResidualSumOfSquares / spare), tested, spare)
            : null;
    }
}
