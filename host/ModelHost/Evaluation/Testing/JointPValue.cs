using ModelHost.Numerics;

namespace ModelHost.Evaluation;

/// <summary>The chance, under the hypothesis, that the least of several robust p-values is so small.</summary>
internal static class JointPValue
{
    /// <summary>
    /// Tests with bootstrap draws are referred to them together. Bonferroni's bound joins that result, weighted by
    /// their number, to the tests that have none.
    /// </summary>
    public static double Of(TestResult[] tests)
    {
        double[][] drawn =
            [.. tests.Select(test => test.BootstrapStatistics.ToArray()).Where(statistics => statistics.Length > 1)];
        double least = tests.Where(test => test.BootstrapStatistics.Count <= 1).Min(test => test.RobustPValue) ?? 1;
        least = drawn.Length > 0 ? Math.Min(least, WestfallYoung(drawn) / drawn.Length) : least;
        return Math.Min(1, tests.Length * least);
    }

    // Each draw, like the data, has a p-value in each test: its rank among them all. The least of the data's is
    // referred to the law of the draws' least (Westfall and Young 1993). With many tests, many draws come first in one
    // of them, so such ties go to the statistic that lies most standard deviations above its mean.
    private static double WestfallYoung(double[][] tests)
    {
        int count = tests.Min(statistics => statistics.Length);
        double[] least = new double[count];
        Array.Fill(least, double.PositiveInfinity);
        foreach (double[] all in tests)
        {
            double[] statistics = all[..count];
            double mean = Vectors.Mean(statistics), spread = Vectors.StandardDeviation(statistics);
            int[] ascending = SortOrder.Of(statistics);
            for (int position = 0, rank = count; position < count; position++)
            {
                int draw = ascending[position];
                rank = position > 0 && statistics[draw] > statistics[ascending[position - 1]] ? count - position : rank;

                // No value lies more than the root of the count from the mean, so the second part is under one half.
                double deviations = spread > 0 ? (statistics[draw] - mean) / spread : 0;
                least[draw] = Math.Min(least[draw], rank - deviations / (2 * Math.Sqrt(count)));
            }
        }

        return (double)least.Count(rank => rank <= least[0]) / count;
    }
}
