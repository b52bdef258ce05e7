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
        (int Block, Shape Shape)[][] hypotheses =
            [.. blocks.Select((block, j) => block.Argument.IsEmpty ? [] : new[] { (j, block.LinearShape) })];
        return Array.ConvertAll(Run(blocks, hypotheses, response, intercept, workers), test => test?.PValue);
    }

    /// <summary>Tests hypotheses that each give simpler shapes to some blocks. An empty one gets null.</summary>
    internal static TestResult?[] Run(
        IReadOnlyList<Block> blocks,
        IReadOnlyList<(int Block, Shape Shape)[]> hypotheses,
        ReadOnlyMemory<double> response,
        bool intercept,
        Workers workers,
        ReadOnlyMemory<double> rootWeights = default)
    {
        Block[] splines = Splines(blocks, response.Length);

        // A curve's own level would count as a departure from a line through the origin.
        intercept |= blocks.Any(block => block.Multiplier.IsEmpty);
        var unpenalized = new Setting[blocks.Count];
        Array.Fill(unpenalized, new Setting(Shape.Curve));
        PenalizedFit full =
            new PenalizedRegression(splines, [response], intercept, workers, rootWeights).Solve(0, unpenalized);

        var tests = new TestResult?[hypotheses.Count];
        workers.For(tests.Length, k =>
        {
            Setting[] restricted = [.. unpenalized];
            Array.ForEach(hypotheses[k], simpler => restricted[simpler.Block] = new Setting(simpler.Shape));
            tests[k] = hypotheses[k].Length == 0 ? null : Compare(full.Regression.Solve(0, restricted), full);
        });
        return tests;
    }

    /// <summary>The blocks, each curve with as many pieces as the rows allow, and more if its basis grew.</summary>
    internal static Block[] Splines(IReadOnlyList<Block> blocks, int rows)
    {
        int curves = Math.Max(1, blocks.Count(block => !block.Argument.IsEmpty));
        int pieces = Math.Clamp((rows / RowsPerColumn - blocks.Count) / (2 * curves), 1, MaxPieces);
        return [.. blocks.Select(block => HermiteBasis.Place(block, pieces << block.Doublings))];
    }

    private static TestResult? Compare(PenalizedFit restricted, PenalizedFit full)
    {
        double tested = full.DegreesOfFreedom - restricted.DegreesOfFreedom;
        double spare = full.Regression.Count - full.DegreesOfFreedom;
        double gain = restricted.ResidualSumOfSquares - full.ResidualSumOfSquares;
        double statistic = gain / tested / (full.ResidualSumOfSquares / spare);
        return tested >= 1 && spare >= 1 && full.ResidualSumOfSquares > 0
            ? new TestResult("linearity", statistic, Tails.F(statistic, tested, spare)) { Df1 = tested, Df2 = spare }
            : null;
    }
}
