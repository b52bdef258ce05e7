using ModelHost.Numerics;

namespace ModelHost.Plugins.Tests.SingleIndex;

public class InferenceTests
{
    private static readonly Lazy<IReadOnlyList<Equation>[]> Replicates =
        new(() => [.. Enumerable.Range(1, 400).Select(seed => Fits.Of(Simulations.First(seed), 2).Describe())]);

    // The rows "MC SE" of Li and Genton's Table 1.
    [Theory]
    [InlineData(0, 1, new[] { 0.027, 0.046, 0.046 })]
    [InlineData(0, 2, new[] { 0.023, 0.022, 0.023 })]
    [InlineData(1, 1, new[] { 0.026, 0.019, 0.029 })]
    [InlineData(1, 2, new[] { 0.084, 0.092, 0.097 })]
    [InlineData(2, 1, new[] { 0.018, 0.020, 0.012 })]
    [InlineData(2, 2, new[] { 0.101, 0.116, 0.131 })]
    public void Weights_and_their_errors_match_table_1(int target, int lag, double[] printed)
    {
        for (int k = 0; k < 3; k++)
        {
            Coefficient[] weights = [.. Replicates.Value.Select(fit => fit[target].Coefficient($"y{k + 1}(-{lag})"))];
            double[] estimates = [.. weights.Select(weight => weight.Estimate)];

            Assert.Equal(Simulations.FirstWeights(target, lag)[k], estimates.Average(), printed[k] / 2);
            Assert.InRange(Vectors.StandardDeviation(estimates) / printed[k], 0.6, 1.3);
            Assert.InRange(weights.Average(weight => weight.StandardError.Value) / printed[k], 0.8, 1.2);
        }
    }

    [Fact]
    public void Both_linearity_tests_match_table_2()
    {
        double[] Rejections(Func<Equation, int, double> pValue) =>
        [
            .. from target in Enumerable.Range(0, 3)
               from link in Enumerable.Range(0, 2)
               select Replicates.Value.Average(fit => pValue(fit[target], link) < 0.05 ? 1 : 0),
        ];

        // The two straight links give 800 trials, so a size of 5% has a standard error of 0.8%.
        static void AssertSizeAndPower(double[] rates)
        {
            Assert.All([rates[0], rates[1], rates[2], rates[4]], power => Assert.InRange(power, 0.99, 1));
            Assert.InRange((rates[3] + rates[5]) / 2, 0.03, 0.07);
        }

        AssertSizeAndPower(Rejections((equation, j) => equation.Terms[j].LinearityPValue.Value));
        AssertSizeAndPower(Rejections((equation, j) => equation.Tests[j].PValue));
        Assert.Equal(("wald", "lag2", 12), Replicates.Value[0][0].Tests.Select(t => (t.Test, t.Term, t.Df1)).Last());
    }

    // The second link is straight, and its band is wide enough for a gentle curve too.
    [Theory]
    [InlineData(1, 1, 0.99)]
    [InlineData(1, 2, 1)]
    public void The_bands_of_a_link_cover_the_truth(int target, int lag, double atMost)
    {
        // A link is centred on its own series, and so is the truth that it is compared with.
        double Score(CurveEstimate link, int point)
        {
            double level = link.Arguments.ToArray().Average(u => Simulations.FirstLink(target, lag, u));
            double truth = Simulations.FirstLink(target, lag, link.X[point]) - level;
            return (link.Estimates[point] - truth) / link.StandardErrors[point];
        }

        double[] scores =
        [
            .. from fit in Replicates.Value
               from point in new[] { 10, 20, 40, 50 }
               select Score(fit[target].Curves[lag - 1], point),
        ];

        Assert.InRange(scores.Average(score => Math.Abs(score) < 1.96 ? 1 : 0), 0.9, atMost);
        Assert.InRange(Vectors.StandardDeviation(scores), 0.35, 1.1);
    }

    [Fact]
    public void The_error_of_a_straight_link_s_slope_is_its_spread_between_series()
    {
        Coefficient[] slopes =
            [.. Replicates.Value.SelectMany(fit => fit[1].Coefficients).Where(c => c.Term == "lag2")];
        double spread = Vectors.StandardDeviation([.. slopes.Select(slope => slope.Estimate)]);

        Assert.Equal(0.3, slopes.Average(slope => slope.Estimate), 0.015);
        Assert.InRange(slopes.Average(slope => slope.StandardError.Value) / spread, 0.8, 1.25);
    }

    [Theory]
    [InlineData("local-linear")]
    [InlineData("supersmoother")]
    public void Smoothers_with_no_basis_get_much_the_same_errors(string smoother)
    {
        Equation spline = Replicates.Value[0][1], other = Fits.With(smoother, Simulations.First(1), 2).Describe()[1];

        Assert.All(
            spline.Coefficients,
            c => Assert.InRange(other.Coefficient(c.Term).StandardError.Value / c.StandardError.Value, 0.75, 1.33));
    }
}
