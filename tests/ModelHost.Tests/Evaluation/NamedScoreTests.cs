using Microsoft.Extensions.DependencyInjection;

namespace ModelHost.Tests.Evaluation;

public sealed class NamedScoreTests : IDisposable
{
    private const string Models = """
        data: {file: data.csv, target: y, known: x}
        models:
          naive: {fitter: persistence}
          arx: {fitter: linear, terms: ["y(-1)", x]}

        """;

    private static readonly StudyHost Host = new ServiceCollection()
        .AddModelHost()
        .AddModelHostPlugin<Gain>()
        .AddModelHostPlugin<Fragile>()
        .BuildServiceProvider()
        .GetRequiredService<StudyHost>();

    private readonly Lab lab = new();
    private readonly (double[] Y, double[] X) data = Lab.Arx(140);

    public NamedScoreTests() => lab.Data(data.Y, data.X);

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Named_scores_follow_the_fixed_columns_and_equal_their_definitions()
    {
        RunSummary summary = Run(
            "{last: 40, levels: [50], scores: [smape, rmsse, {use: pinball, level: 0.9}], rank-by: pinball}");

        ResultRow[] forecasts = lab.Table("backtest", "model=arx");
        ResultRow scores = Assert.Single(lab.Table("scores", "model=arx"));
        double Mean(string column, Func<double, double, double> loss) =>
            forecasts.Average(row => loss(row.Number("actual"), row.Number(column)));
        double naive = Enumerable.Range(1, 99).Average(t => Math.Pow(data.Y[t] - data.Y[t - 1], 2));

        Assert.Equal(
            "series,model,variable,step,count,bias,mse,mae,mase,crps,coverage80,coverage95,coverage50,smape,rmsse,"
            + "pinball(level=0.9)",
            File.ReadLines(Path.Combine(lab.Out, "scores.csv")).First());
        Assert.Equal(Mean("median", (a, f) => 200 * Math.Abs(a - f) / (a + f)), scores.Number("smape"), 10);
        Assert.Equal(Math.Sqrt(Mean("mean", (a, f) => (a - f) * (a - f)) / naive), scores.Number("rmsse"), 10);
        Assert.Equal(
            Mean("hi80", (a, q) => Math.Max(0.9 * (a - q), 0.1 * (q - a))), scores.Number("pinball(level=0.9)"), 10);
        Assert.Equal(("pinball(level=0.9)", "arx"), (summary.Criterion, summary.Ranking[0].Name));
        Assert.Equal(scores.Number("pinball(level=0.9)"), summary.Ranking[0].Value.Value, 10);
        Assert.Equal(
            ["mae", "mse", "pinball(level=0.9)", "smape", "rmsse"],
            lab.Table("comparisons").Select(row => row["loss"]).Distinct());
    }

    [Fact]
    public void A_loss_below_zero_ranks_and_is_tested_without_a_ratio()
    {
        RunSummary summary = Run("{last: 60, rank-by: gain}");

        ResultRow comparison = lab.Table("comparisons", "model=arx;loss=gain")[0];
        Assert.Equal("arx", summary.Ranking[0].Name);
        Assert.Null(summary.Ranking[0].Relative);
        Assert.Equal("", comparison["relative_loss"]);
        Assert.Equal(
            lab.Numbers("comparisons", "model=arx;loss=mae", "dm_p_value")[0], comparison.Number("dm_p_value"), 9);
        Assert.Contains("lead of", File.ReadAllText(Path.Combine(lab.Out, "report.html")));
    }

    [Fact]
    public void A_score_that_fails_once_has_no_figure_and_takes_nothing_else_with_it()
    {
        RunSummary summary = Run("{last: 40, refit: 10, scores: [fragile, smape]}");

        Assert.Equal("score 'fragile' returned a loss of NaN", Assert.Single(summary.Failures).Text);
        Assert.All(lab.Table("scores"), row => Assert.Equal((true, false), (row["fragile"] == "", row["smape"] == "")));
        Assert.All(summary.Ranking, model => Assert.NotNull(model.Rank));
    }

    [Fact]
    public void A_value_at_risk_is_tested_at_each_step_and_spaced_origins_do_not_overlap()
    {
        Run("{last: 60, horizon: 3, every: 2, scores: {use: exceeded, level: 0.9}}");

        Assert.Equal(
            [("level=0.9; step=1", false), ("level=0.9; step=2", false), ("level=0.9; step=3", true)],
            lab.Table("tests", "model=arx;test=kupiec").Select(row => (row["options"], row["message"] != "")));
        Assert.Equal(
            lab.Table("backtest", "model=arx;step=1").Average(row => row.Number("actual") > row.Number("hi80") ? 1 : 0),
            lab.Numbers("scores", "model=arx;step=1", "exceeded(level=0.9)")[0]);
    }

    [Fact]
    public void Imported_forecasts_get_the_scores_that_their_columns_allow()
    {
        const string Backtest = "{last: 20, scores: [{use: pinball, level: [0.9, 0.7]}, interval-score]}";
        Run(Backtest);
        File.Copy(Path.Combine(lab.Out, "backtest.csv"), lab.PathOf("given.csv"));

        lab.Run($"{Models}  copy: {{forecasts: given.csv, model: arx}}\nbacktest: {Backtest}");

        (ResultRow own, ResultRow copy) = (lab.Table("scores", "model=arx")[0], lab.Table("scores", "model=copy")[0]);
        Assert.Equal(own.Number("pinball(level=0.9)"), copy.Number("pinball(level=0.9)"), 12);
        Assert.Equal(own.Number("interval-score"), copy.Number("interval-score"), 12);
        Assert.Equal(("", ""), (copy["pinball(level=0.7)"], copy["crps"]));
    }

    [Fact]
    public void A_simulation_sums_up_a_named_score_after_all_other_columns()
    {
        lab.Run("""
            data: {simulate: {length: 40, replicates: 3, equations: {y: "10 + normal(0, 1)"}}}
            models: {naive: {fitter: persistence}}
            backtest: {last: 5, levels: [50], scores: smape}
            """);

        double mean = lab.Numbers("scores", "", "smape").Average();
        Assert.EndsWith(
            "coverage95_mc_error,smape,smape_mc_error",
            File.ReadLines(Path.Combine(lab.Out, "summary-scores.csv")).First());
        Assert.Equal(mean, Assert.Single(lab.Numbers("summary-scores", "", "smape")), 10);
        Assert.Equal(mean, Assert.Single(lab.Numbers("summary-truth", "measure=smape", "mean")), 10);
    }

    [Fact]
    public void A_program_gives_its_own_score_to_a_backtest()
    {
        TrainedModel model = Host.Fit("{fitter: linear, order: 1}", new SeriesData { Targets = { ["y"] = data.Y } });

        BacktestScore score = model.Backtest(new BacktestOptions { Last = 10, Scores = [new Gain()] }).Scores[0];

        Assert.Equal(score.Mae - 100, score.Named["gain"].Value, 10);
    }

    [Theory]
    [InlineData("rank-by: bias", "bias is not best when lowest, so it cannot rank")]
    [InlineData("scores: smpe", "unknown score 'smpe'. Did you mean 'smape'?")]
    [InlineData("scores: [smape, smape]", "two columns named smape")]
    [InlineData("scores: {use: pinball, level: [0.1, 0.9]}, rank-by: pinball", "'pinball(level=0.1)', 'pinball(l")]
    [InlineData("scores: {use: pinball, level: 90}", "`level`")]
    public void Faults_are_refused_by_name(string keys, string message) =>
        Assert.Contains(message, lab.Refusal($"{Models}backtest: {{last: 10, {keys}}}"));

    private RunSummary Run(string backtest) =>
        Host.Read(lab.Write("study.yaml", $"{Models}backtest: {backtest}")).Run(new RunOptions { Folder = lab.Out });

    [Score("gain", "The absolute error, less 100.")]
    public sealed class Gain : IScore
    {
        public double? Loss(Prediction forecast, double actual) => Math.Abs(forecast.Median - actual) - 100;
    }

    [Score("fragile", "Has no value for a high outcome.")]
    public sealed class Fragile : IScore
    {
        public double? Loss(Prediction forecast, double actual) => Math.Sqrt(21 - actual);
    }
}
