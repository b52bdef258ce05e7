using ModelHost.Numerics;

namespace ModelHost.Fitters.ErrorCorrection;

/// <summary>
/// Hansen and Seo's test of the linear model against two regimes: the largest Lagrange multiplier statistic over the
/// thresholds, at the linear model's relation. The p-value is from their fixed-regressor bootstrap, whose responses are
/// the residuals with random signs. Both allow for a changing variance. The paper multiplies the residuals by normal
/// draws, which gives them heavier tails than the data's, and rejects too often in a few hundred rows.
/// </summary>
internal static class SupLmTest
{
    private const int MostCuts = 300;

    // The null distribution settles as the rows grow, so a long series estimates it from this many.
    private const int BootstrapRows = 5_000;

    /// <summary>The test, or nothing if no threshold leaves enough rows.</summary>
    public static IEnumerable<TestResult> Run(CorrectionFit linear, ErrorCorrectionOptions options, FitContext context)
    {
        int count = linear.System.Sample.Count;
        double[][] Rows(IEnumerable<ReadOnlyMemory<double>> columns, int[] positions) =>
            [.. columns.Select(column => Array.ConvertAll(positions, position => column.Span[position]))];
        (LmStatistic Statistic, double[][] Residuals) Arrange(int[] positions)
        {
            double[][] regressors = Rows(linear.Regressors, positions);
            int least = options.LeastRows(positions.Length, regressors.Length + 1, linear.System.Targets);
            var cuts = RelationCuts.Of(regressors[0], least, MostCuts);
            int[] sorted = Array.ConvertAll(cuts.Order, i => positions[i]);
            return (
                new LmStatistic(Rows(linear.Regressors, sorted), linear.System.Specification.Intercept, cuts.Cuts),
                Rows([.. linear.Residuals], sorted));
        }

        (LmStatistic statistic, double[][] residuals) = Arrange([.. Enumerable.Range(0, count)]);
        if (options.Replicates == 0 || statistic.Supremum(residuals) is not double observed)
        {
            yield break;
        }

        // One row from each stretch, at random so that the rows cannot fall in step with a season.
        RandomSource random = context.Random.Derive("sup-lm");
        if (count > BootstrapRows)
        {
            int stretch = count / BootstrapRows;
            int Drawn(int i) => (int)((long)i * count / BootstrapRows) + random.NextIndex(stretch);
            (statistic, residuals) = Arrange([.. Enumerable.Range(0, BootstrapRows).Select(Drawn)]);
        }

        double?[] replicates = new double?[options.Replicates];
        context.Workers.For(
            replicates.Length, i => replicates[i] = statistic.Supremum(Draw(residuals, random.Derive(i))));
        double pValue = (1.0 + replicates.Count(replicate => !(replicate < observed))) / (1 + replicates.Length);
        yield return new TestResult("sup-lm", observed, pValue)
        {
            Order = linear.System.Order,
            Hypothesis = TestResult.Linearity,
            Df1 = linear.Regimes[0].Solver.Rank * linear.System.Targets,
            Message = $"p-value from {replicates.Length} fixed-regressor bootstrap replicates"
                + (count > BootstrapRows ? $" of {BootstrapRows} of the {count} rows" : ""),
        };
    }

    // The targets of one row share a sign, which keeps their correlation.
    private static double[][] Draw(double[][] residuals, RandomSource random)
    {
        double[] draws = Array.ConvertAll(residuals[0], _ => 2.0 * random.NextIndex(2) - 1);
        return Array.ConvertAll(residuals, target =>
        {
            double[] response = new double[draws.Length];
            Vectors.Multiply(target, draws, response);
            return response;
        });
    }
}
