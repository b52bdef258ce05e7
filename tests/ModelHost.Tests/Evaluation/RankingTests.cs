namespace ModelHost.Tests.Evaluation;

public sealed class RankingTests : IDisposable
{
    private const string Rivals = """
        data: {file: data.csv, target: y}
        models:
          long: {fitter: linear, order: 1, terms: [y(-24)]}
          short: {fitter: linear, order: 1}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // The longer model leaves out the first 24 rows, which are the noisy ones.
    [Fact]
    public void Without_a_backtest_the_BIC_is_taken_on_the_rows_that_all_models_share()
    {
        lab.Data([.. Lab.Arx(120).Y.Select((y, t) => t < 24 ? 20 + 5 * (y - 20) : y)]);

        RunSummary summary = lab.Run(Rivals);

        double longer = lab.Numbers("models", "model=long", "bic")[0];
        lab.Run("data: {file: data.csv, target: y, from: 24}\nmodels: {short: {fitter: linear, order: 1}}");
        var ranked = summary.Ranking.ToDictionary(model => model.Name, model => model.Value.Value);
        Assert.Equal(lab.Numbers("models", "", "bic")[0], ranked["short"], 1e-9);
        Assert.Equal(longer, ranked["long"], 1e-9);
    }

    // BIC alone prefers a useless term in about 3% of series of this length.
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_useless_long_lag_seldom_wins(double earlyNoise) => Assert.InRange(
        Enumerable.Range(1, 100).Count(seed =>
        {
            lab.Data([.. Lab.Arx(120, seed).Y.Select((y, t) => 20 + (y - 20) * (t < 24 ? earlyNoise : 1))]);
            return lab.Run(Rivals).Ranking[0].Name == "long";
        }),
        0,
        9);

    [Theory]
    [InlineData("mae")]
    [InlineData("mse")]
    [InlineData("crps")]
    public void A_backtest_ranks_and_tests_by_the_score_that_is_named(string score)
    {
        (double[] y, double[] x) = Lab.Arx(120);
        lab.Data(y, x);

        Study study = lab.Read($$$"""
            data: {file: data.csv, target: y, known: x}
            models: {ar: {fitter: linear, order: 1}, arx: {fitter: linear, order: 1, terms: x}}
            backtest: {last: 40, horizon: 2, rank-by: {{{score}}}}
            """);

        RunSummary summary = study.Run(new RunOptions { Folder = lab.Out });

        string report = File.ReadAllText(lab.PathOf("out/report.html"));
        Assert.Equal((score, "arx"), (summary.Criterion, summary.Ranking[0].Name));
        Assert.Equal(lab.Numbers("scores", "model=arx", score).Average(), summary.Ranking[0].Value.Value, 1e-12);
        Assert.Equal(
            summary.Ranking[0].Relative.Value,
            lab.Numbers("comparisons", $"model=arx;step=;loss={score}", "relative_loss")[0],
            1e-12);
        Assert.Contains($"({score.ToUpperInvariant()}) of", report);
        Assert.Contains("gave the models the true future of", report);
    }
}
