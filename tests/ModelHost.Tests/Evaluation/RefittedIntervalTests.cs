using ModelHost.Evaluation;
using ModelHost.Studies;

namespace ModelHost.Tests.Evaluation;

public sealed class RefittedIntervalTests : IDisposable
{
    private const string Ar = "models: {m: {fitter: linear, order: 1}}\n";
    private const string Quiet = "\nomit: [fitted, curves, saved-models, backtest, report]";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // Kendall (1954): the slope of an AR(1) with a constant is too low by (1 + 3b) / n.
    [Fact]
    public void The_first_stage_finds_Kendalls_bias_and_keeps_the_mean()
    {
        StudyPlan study = lab.Read(Simulated(60, 1, "5 + 0.6 * y(-1)") + Ar).Plan;
        var plan = (FitPlan)study.Models[0];
        Training fit = new Trainer(study.Series.Get(0), 1, Workers.Serial).Train(plan, ..);

        BiasCorrection correction =
            new Resampler(study.Series.Get(0), 1, Workers.Serial).Correction(plan, fit, 4000, new RandomSource(1));

        double slope = LinearApproximation.Of(fit).Slopes[0][0];
        double mean = fit.Data[0].ToArray().SkipLast(1).Average();
        var added = correction.Apply(fit).Correction[0];
        Assert.Equal(fit.Fit.Describe()[0].Coefficients[1].Estimate, slope, 1e-9);
        Assert.Equal((1 + (3 * slope)) / 59, added.Slopes[0], 0.01);
        Assert.Equal(0, added.Intercept + (added.Slopes[0] * mean), 1e-9);
    }

    [Fact]
    public void A_correction_stops_short_of_a_unit_root()
    {
        StudyPlan study = lab.Read(Simulated(60, 1, "0.9 * y(-1)") + Ar).Plan;
        Training fit = new Trainer(study.Series.Get(0), 1, Workers.Serial).Train(study.Models[0], ..);
        var linear = LinearApproximation.Of(fit);

        Assert.InRange(linear.Slopes[0][0] + linear.Moving([[0.5]])[0].Slopes[0], 0.99, 1);
    }

    [Fact]
    public void A_short_persistent_series_is_told_of_the_bootstrap_which_covers_more()
    {
        lab.Run(Simulated(52, 60, "0.95 * y(-1)") + """
            models: {m: {fitter: linear, order: 1, intervals: [adjusted, bootstrap]}}
            backtest: {last: 12, horizon: 12, every: 12}
            """ + Quiet);
        double Coverage(string intervals) =>
            lab.Numbers("summary-scores", $"model=m/intervals={intervals}", "coverage95")[6..].Average();
        int Advised(string intervals) => lab.Table("models", $"model=m/intervals={intervals}")
            .Count(row => row["message"].Contains("`intervals: bootstrap`", StringComparison.Ordinal));

        Assert.InRange(Coverage("bootstrap"), Math.Max(0.87, Coverage("adjusted") + 0.02), 0.99);
        Assert.InRange(Advised("adjusted"), 50, 60);
        Assert.Equal(0, Advised("bootstrap"));
    }

    [Theory]
    [InlineData(60, "0.3 * y(-1)", 12)]
    [InlineData(60, "0.95 * y(-1)", 2)]
    [InlineData(1000, "0.95 * y(-1)", 12)]
    public void No_other_series_is(int rows, string mean, int horizon)
    {
        lab.Run(Simulated(rows, 1, mean) + Ar + $"forecast: {{horizon: {horizon}}}{Quiet}");

        Assert.Equal("", lab.Table("models")[0]["message"]);
    }

    // A random walk is the wrong model for noise about a level: its errors have a variance of 2 at every step,
    // where it claims 12 by the sixth. 300 errors give a width to 6%.
    [Theory]
    [InlineData("m: {fitter: persistence, intervals: conformal}")]
    [InlineData("a: {fitter: persistence}, b: {fitter: persistence}, m: {combine: [a, b], intervals: conformal}")]
    public void Conformal_intervals_have_the_width_of_a_wrong_models_real_errors(string models)
    {
        lab.Run(Simulated(800, 1, "0") + $"models: {{{models}}}\nforecast: {{horizon: 6}}{Quiet}");

        Assert.All(lab.Table("forecasts", "model=m"), row =>
            Assert.Equal(1, (row.Number("hi80") - row.Number("lo80")) / (2 * 1.2816 * Math.Sqrt(2)), 0.18));
    }

    [Fact]
    public void Conformal_intervals_follow_the_level_of_a_series_in_logs()
    {
        var random = new RandomSource(5);
        lab.Data([.. Enumerable.Range(0, 400).Select(t => Math.Exp((0.02 * t) + (0.1 * random.NextNormal())))]);

        lab.Run("""
            data: {file: data.csv, target: y, transform: log}
            models: {m: {fitter: linear, terms: [trend()], intervals: conformal}}
            forecast: {horizon: 1}
            """);

        ResultRow row = lab.Table("forecasts")[0];
        Assert.Equal(2 * 1.2816 * 0.1, Math.Log(row.Number("hi80") / row.Number("lo80")), 0.04);
    }

    [Fact]
    public void The_kth_of_n_errors_is_the_quantile_at_k_over_n_plus_one()
    {
        var errors = new StepErrors(0, [.. Enumerable.Range(1, 19).Select(k => (double)k)]);

        Assert.Equal(16, errors.Quantile(0.8), 1e-9);
        Assert.Equal(19, errors.Quantile(0.95), 1e-9);
        Assert.Equal(19 * 2.5758 / 1.96, errors.Quantile(0.99), 1e-2);
    }

    [Theory]
    [InlineData("fitter: linear, order: 1 to 2, terms: [trend()], transform: log, intervals: bootstrap")]
    [InlineData("fitter: linear, order: 1, variance: garch, intervals: conformal")]
    [InlineData("fitter: theta, intervals: bootstrap")]
    [InlineData("fitter: linear, order: 1, transform: diff, strategy: direct, intervals: bootstrap")]
    [InlineData("fitter: linear, order: 1, strategy: direct, intervals: conformal")]
    [InlineData("fitter: linear, order: 1, strategy: direct, intervals: wide")]
    public void A_saved_model_gives_the_forecasts_of_its_run_on_any_threads(string model)
    {
        lab.Data(Lab.Arx(80).Y);
        string study = $"data: {{file: data.csv, target: y}}\nmodels: {{m: {{{model}}}}}\nforecast: {{horizon: 3}}";
        lab.Run(study, threads: 1, into: "alone");
        lab.Run(study);

        using var again = new MemoryStream();
        Lab.Host.LoadModel(lab.PathOf("alone/models/m.json"))
            .WriteForecasts(again, 3, TestContext.Current.CancellationToken);
        Assert.Equal(File.ReadAllBytes(lab.PathOf("out/forecasts.csv")), again.ToArray());
    }

    [Theory]
    [InlineData(30, 2, "fewer than 19 held-out errors")]
    [InlineData(12, 4, "could forecast none of the later rows of y from the earlier ones (it needs 11 rows")]
    public void Conformal_intervals_say_when_rows_are_scarce(int rows, int order, string message)
    {
        lab.Run(Simulated(rows, 1, "0") + $"models: {{m: {{fitter: linear, order: {order}, intervals: conformal}}}}\n"
            + "forecast: {horizon: 2}");

        Assert.Contains(message, lab.Table("models")[0]["message"]);
    }

    [Fact]
    public void Shocks_come_in_runs_only_where_their_variance_changes()
    {
        var random = new RandomSource(1);
        double[] steady = [.. Enumerable.Range(0, 900).Select(t => t % 2 == 0 ? random.NextNormal() : 1)];
        double[] changing = [.. steady.Select((shock, t) => t / 100 % 2 == 0 ? shock : 4 * shock)];

        Assert.InRange(SignedBlocks.MeanLength(steady), 1, 10);
        Assert.Equal(30, SignedBlocks.MeanLength(changing));
    }

    private static string Simulated(int rows, int replicates, string mean) => $$$"""
        data:
          target: y
          simulate: {length: {{{rows}}}, replicates: {{{replicates}}}, equations: {y: "{{{mean}}} + normal(0, 1)"}}

        """;
}
