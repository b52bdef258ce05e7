using ModelHost.Evaluation;

namespace ModelHost.Tests.Evaluation;

public class ComparisonTests
{
    private static readonly double[] Times = [.. Enumerable.Range(1, 60).Select(t => (double)t)];

    // R: t <- 1:60; forecast::dm.test(1.3 * sin(t^1.5), cos(t^1.3), h = step, power = power)
    [Theory]
    [InlineData(1, 1, 3.94782919565088, 0.000212682535170234)]
    [InlineData(1, 2, 4.84281047948076, 9.62384914912942e-06)]
    [InlineData(4, 1, 3.81492979737153, 0.000328500072263152)]
    [InlineData(4, 2, 4.4202704677485, 4.29072345515126e-05)]
    public void Diebold_Mariano_equals_R_at_any_scale(int step, int power, double statistic, double pValue)
    {
        foreach (double scale in new[] { 1, 1e-6, 1e9 })
        {
            double[] Losses(Func<double, double> error) =>
                [.. Times.Select(t => Math.Pow(Math.Abs(scale * error(t)), power))];
            var test = DieboldMariano.Test(
                Losses(t => 1.3 * Math.Sin(Math.Pow(t, 1.5))), Losses(t => Math.Cos(Math.Pow(t, 1.3))), step);

            Assert.Equal(statistic, test.Statistic.Value, 1e-10);
            Assert.Equal(pValue, test.PValue.Value, 1e-12);
        }
    }

    [Fact]
    public void A_negative_variance_switches_to_Bartlett_weights_and_says_so()
    {
        // R: dm.test(1 + 0.6 * (-1)^t + 0.1 * sin(t), rep(0.98, 60), h = 2, power = 1, varestimator = "bartlett")
        var test = DieboldMariano.Test(
            [.. Times.Select(t => 1 + 0.6 * Math.Pow(-1, t) + 0.1 * Math.Sin(t))],
            [.. Times.Select(_ => 0.98)],
            step: 2);

        Assert.Equal(1.5345861700564, test.Statistic.Value, 1e-10);
        Assert.Equal(0.130230996614631, test.PValue.Value, 1e-10);
        Assert.Contains("Bartlett", test.Message);
    }

    [Fact]
    public void The_confidence_set_keeps_equals_at_about_its_level_and_drops_a_worse_model()
    {
        var random = new RandomSource(1);
        double[] Losses(double mean) => [.. Enumerable.Range(0, 150).Select(_ => mean + random.NextNormal())];
        double[][] pValues =
            [.. Enumerable.Range(0, 200).Select(
                _ => ConfidenceSet.PValues([Losses(9), Losses(9), Losses(9), Losses(10)], 1, random))];

        Assert.InRange(pValues.Count(p => p[..3].Min() < 0.1) / 200.0, 0.05, 0.18);
        Assert.All(pValues, p => Assert.True(p[3] < 0.01 && p.Max() == 1));
    }

    // Each loss is a sum of twelve terms, of which it shares eleven with the next, as overlapping forecasts do.
    [Fact]
    public void With_few_origins_the_test_over_all_steps_and_the_set_hold_their_levels()
    {
        var random = new RandomSource(2);
        double[] Losses()
        {
            double[] terms = [.. Enumerable.Range(0, 47).Select(_ => Math.Abs(random.NextNormal()))];
            return [.. Enumerable.Range(0, 36).Select(origin => terms[origin..(origin + 12)].Sum())];
        }

        double[][][] pairs = [.. Enumerable.Range(0, 1000).Select(_ => new[] { Losses(), Losses() })];

        Assert.InRange(pairs.Count(pair => DieboldMariano.TestByCosines(pair[0], pair[1], 12).PValue < 0.05), 30, 80);
        Assert.InRange(pairs.Count(pair => ConfidenceSet.PValues(pair, 12, random).Min() < 0.1), 70, 140);
    }

    [Fact]
    public void The_cosine_coefficients_are_those_of_their_definition()
    {
        double[] series = [.. Times.Select(t => 5 + Math.Sin(Math.Pow(t, 1.5)))];
        double Coefficient(int j) =>
            Math.Sqrt(2) * series.Select((value, t) => value * Math.Cos(Math.PI * j * (t + 0.5) / 60)).Average();

        Assert.Equal(
            [Coefficient(1), Coefficient(2), Coefficient(3)],
            LongRunVariance.Coefficients(series, 3),
            (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Identical_models_tie_and_each_pair_is_compared_on_the_origins_it_shares()
    {
        using var lab = new Lab();
        lab.Data([.. Lab.Arx(80).Y.Select((y, t) => t == 65 ? double.NaN : y)]);
        RunSummary summary = lab.Run("""
            data: {file: data.csv, target: y}
            models:
              ar: {fitter: linear, order: 1, forecaster: skeleton}
              twin: {fitter: linear, terms: 3 * y(-1), forecaster: skeleton}
              long: {fitter: linear, order: 5, forecaster: skeleton}
            backtest: {last: 30, horizon: 12}
            """);

        ResultRow[] rows = lab.Table("comparisons", "step=1;loss=mae");
        Assert.Equal([28, 28, 24], rows.Select(row => row.Number("count")));
        Assert.Equal((0, 1), (rows[1].Number("dm_statistic"), rows[1].Number("dm_p_value")));
        Assert.Equal(rows[0]["mcs_p_value"], rows[1]["mcs_p_value"]);
        Assert.Single(summary.Ranking.Where(model => model.Name != "long").DistinctBy(model => model.Rank));
        Assert.Equal(
            summary.Ranking.Single(model => model.Name == "long").Relative.Value,
            lab.Numbers("comparisons", "model=long;step=;loss=mae", "relative_loss")[0],
            1e-12);
        Assert.StartsWith("too few origins", lab.Table("comparisons", "model=long;step=12")[0]["message"]);
    }
}
