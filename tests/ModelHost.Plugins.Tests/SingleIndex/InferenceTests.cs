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

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 2)]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    public void The_bands_of_a_curved_link_cover_95_percent_over_the_rows(int target, int lag)
    {
        double[] scores = [.. Replicates.Value.SelectMany(fit => ScoresAtRows(
            fit[target].Curves[lag - 1], u => Simulations.FirstLink(target, lag, u)))];

        Assert.InRange(Coverage(scores), 0.94, 0.985);
        Assert.InRange(Vectors.StandardDeviation(scores), 0.8, 1.08);
    }

    // This link makes a whole wave over the first third of its range, where a tenth of the rows lie.
    [Fact]
    public void The_bands_follow_a_link_into_a_sparse_tail()
    {
        double[] scores = [.. Replicates.Value.SelectMany(
            fit => Scores(fit[2].Curves[0], u => Simulations.FirstLink(2, 1, u))[..20])];

        Assert.InRange(Coverage(scores), 0.9, 0.98);
    }

    // Leaving room for a gentle curve about doubles the band of a straight link, and must do no more.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_band_of_a_straight_link_is_twice_its_error(int target)
    {
        double[] scores = [.. Replicates.Value.SelectMany(fit => ScoresAtRows(
            fit[target].Curves[1], u => Simulations.FirstLink(target, 2, u)))];

        Assert.InRange(Vectors.StandardDeviation(scores), 0.43, 0.57);
    }

    // A straight link cannot be told from this one, which is why its band is so wide.
    [Fact]
    public void The_band_of_a_link_that_is_taken_for_straight_covers_a_gentle_curve()
    {
        static double Link(double u) => 0.3 * u + 0.1 * Math.Cos(2 * u);
        Equation[] fits =
        [
            .. from seed in Enumerable.Range(1, 100)
               let data = Simulations.Vector(2, 500, seed, (y, t, _, random) =>
                   Link(0.8 * y[0][t - 1] + 0.6 * y[1][t - 1]) + 2 * random.NextDouble() - 1)
               from equation in Fits.Of(data, 1).Describe()
               where equation.Terms[0].Form == TermForm.Linear
               select equation,
        ];
        double[] scores = [.. fits.SelectMany(fit => ScoresAtRows(fit.Curves[0], Link))];

        Assert.InRange(fits.Length, 160, 200);
        Assert.InRange(Coverage(scores), 0.94, 0.99);
        Assert.InRange(Vectors.StandardDeviation(scores), 0.8, 1.08);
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

    private static double Coverage(double[] scores) => scores.Average(score => Math.Abs(score) < 1.96 ? 1 : 0);

    // A link is centred on its own series, and so is the truth that it is compared with.
    private static double[] Scores(CurveEstimate link, Func<double, double> truth)
    {
        double level = link.Arguments.ToArray().Average(truth);
        return [.. link.X.Select((u, i) => (link.Estimates[i] - (truth(u) - level)) / link.StandardErrors[i])];
    }

    private static IEnumerable<double> ScoresAtRows(CurveEstimate link, Func<double, double> truth)
    {
        double[] scores = Scores(link, truth);
        return link.Arguments.ToArray().Select(u => scores[(int)Math.Round((u - link.X[0]) / (link.X[1] - link.X[0]))]);
    }
}
