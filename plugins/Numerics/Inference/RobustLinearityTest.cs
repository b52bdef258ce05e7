using MathNet.Numerics.Statistics;

namespace ModelHost.Numerics;

/// <summary>
/// The test behind <c>p_linear_robust</c>: a wild bootstrap of the F test of a few natural-spline columns for each
/// block. The null model has splines of the other blocks, and any season, further lags and shift of level.
/// </summary>
public static class RobustLinearityTest
{
    // The test reads the rows once per column tested, so a longer series is tested on a sample of this many.
    private const int MostRows = 20_000;

    // A long series can afford two more knots.
    private const int FewKnots = 5, ManyKnots = 7, RowsForManyKnots = 1000;

    // The share of the rows beyond each outer knot.
    private const double Tail = 0.05;

    /// <summary>Tests that each curve is a straight line, and that each varying coefficient is constant.</summary>
    /// <param name="blocks">The model, as for <see cref="LinearityTest.PValues"/>.</param>
    /// <param name="response">The response.</param>
    /// <param name="sample">The rows, for their times.</param>
    /// <param name="context">The seasons, the random numbers and the threads.</param>
    /// <returns>A p-value per block; null for a linear block, or where the rows are too few.</returns>
    public static double?[] PValues(
        IReadOnlyList<Block> blocks, ReadOnlyMemory<double> response, Sample sample, FitContext context)
    {
        double?[] pValues = new double?[blocks.Count];
        if (blocks.All(block => block.Argument.IsEmpty))
        {
            return pValues;
        }

        var all = new TestedRows([.. blocks], response, sample);
        TestedRows thinned = all.At(Thinning.Positions(sample.Count, MostRows, new RandomSource(0)));
        TestedRows rows = thinned.At(ScoreTest.TypicalRows(thinned.Response, thinned.Lines));
        ReadOnlyMemory<double>[][] departures = [.. rows.Blocks.Select(block => Departures(block).ToArray())];
        ReadOnlyMemory<double>[] added = [.. departures.SelectMany(columns => columns)];
        var nuisance = new NuisanceTerms(
            context.Seasons,
            rows.Sample,
            rows.Response,
            [.. rows.Lines, .. added],
            NuisanceTerms.ErrorsInTime(sample, response, all.Lines));
        Block[] splines = LinearityTest.Splines(
            [.. rows.Blocks, .. nuisance.Columns(rows.Sample).Select(Block.Linear)], rows.Sample.Count);

        // Every tested column is a further response, so that one pass over the data serves all their regressions.
        ReadOnlyMemory<double>[] responses = [rows.Response, .. added];
        var regression = new PenalizedRegression(splines, responses, intercept: true, context.Workers);
        var signs = new RandomSigns(sample.Data.Length, RandomSigns.UsualDraws, context.Random.Derive("linearity"));
        for (int j = 0, first = 1; j < blocks.Count; first += departures[j++].Length)
        {
            if (departures[j].Length > 0)
            {
                Setting[] settings =
                    [.. splines.Select((block, k) => new Setting(k == j ? block.LinearShape : Shape.Curve))];
                PenalizedFit restricted = regression.Solve(0, settings);
                IEnumerable<ReadOnlyMemory<double>> partial = Enumerable.Range(first, departures[j].Length)
                    .Select(k => ScoreTest.IfOwn(responses[k], regression.Solve(k, settings).Residuals()))
                    .Where(column => column is not null)
                    .Select(column => (ReadOnlyMemory<double>)column);
                ReadOnlyMemory<double> line = blocks[j].Multiplier.IsEmpty
                    ? rows.Blocks[j].Argument
                    : rows.Blocks[j].Multiplier;
                double[]? statistics = new WildBootstrap(rows.Sample, restricted.Residuals(), [line], signs)
                    .FStatistics(partial, absorbed: restricted.DegreesOfFreedom - 2);
                pValues[j] = statistics is null ? null : WildBootstrap.PValue(statistics);
            }
        }

        return pValues;
    }

    // What a block may add to its linear form: bends for a curve, and a slope too for a coefficient.
    private static IEnumerable<ReadOnlyMemory<double>> Departures(Block block)
    {
        if (block.Argument.IsEmpty || Vectors.StandardDeviation(block.Argument.Span) is not (> 0 and double spread))
        {
            yield break;
        }

        double[] x = new double[block.Argument.Length];
        Vectors.Standardize(block.Argument.Span, Vectors.Mean(block.Argument.Span), 1 / spread, x);
        foreach (double[] column in block.Multiplier.IsEmpty ? Bends(x) : [.. Bends(x), x])
        {
            if (!block.Multiplier.IsEmpty)
            {
                Vectors.Multiply(column, block.Multiplier.Span, column);
            }

            yield return column;
        }
    }

    // The nonlinear columns of a natural cubic spline with knots at quantiles.
    private static double[][] Bends(double[] x)
    {
        double[] sorted = [.. x];
        SortOrder.Sort(sorted);
        double[] knots = Knots(sorted, x.Length < RowsForManyKnots ? FewKnots : ManyKnots);
        if (knots.Length < 3)
        {
            // Most rows tie, as dry days do.
            knots = Knots([.. sorted.Distinct()], FewKnots);
        }

        double Piece(double value, double knot) =>
            (Cube(Math.Max(0, value - knot)) - Cube(Math.Max(0, value - knots[^1]))) / (knots[^1] - knot);
        return [.. knots.SkipLast(2).Select(knot => Array.ConvertAll(x, v => Piece(v, knot) - Piece(v, knots[^2])))];
    }

    private static double[] Knots(double[] sorted, int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(k => SortedArrayStatistics.Quantile(sorted, double.Lerp(Tail, 1 - Tail, k / (count - 1.0))))
            .Distinct(),
    ];

    private static double Cube(double value) => value * value * value;

    private sealed record TestedRows(Block[] Blocks, ReadOnlyMemory<double> Response, Sample Sample)
    {
        public ReadOnlyMemory<double>[] Lines =>
            [.. Blocks.SelectMany(block => new[] { block.Multiplier, block.Argument }).Where(line => !line.IsEmpty)];

        public TestedRows At(int[] positions) => new(
            Array.ConvertAll(Blocks, block => Block.Varying(
                ScoreTest.Pick(block.Multiplier, positions), ScoreTest.Pick(block.Argument, positions))),
            ScoreTest.Pick(Response, positions),
            Sample.At(positions));
    }
}
