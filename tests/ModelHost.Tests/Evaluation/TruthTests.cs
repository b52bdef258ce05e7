namespace ModelHost.Tests.Evaluation;

public sealed class TruthTests : IDisposable
{
    private const string Grid = """
        data:
          target: y
          simulate:
            length: [40, 80]
            replicates: 30
            parameters: {phi: 0.5}
            processes:
              line: {y: "phi * y(-1) + normal(0, 1)"}
              second: {y: "0.8 * y(-2) + normal(0, 1)"}
            truth: {y(-1): phi}
        models:
          one: {fitter: linear, order: 1, forecaster: skeleton}
          two: {fitter: linear, order: 2, forecaster: skeleton}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // Each second expression is the conditional mean, worked out by hand.
    [Theory]
    [InlineData("y: '0.5 * y(-1) + uniform(1, 3)'", "0.5 * y(-1) + 2", 1e-12)]
    [InlineData("y: 'tanh(y(-1)) * exponential(2) + student(5)'", "tanh(y(-1)) / 2", 1e-12)]
    [InlineData("a: 'normal(0, 1)', y: '0.3 * y(-1) * a(-1) + a'", "0.3 * y(-1) * a(-1)", 1e-12)]
    [InlineData("y: 'if(y(-1) > 0, normal(-1, 1), bernoulli(0.25))'", "0.25 - 1.25 * (y(-1) > 0)", 1e-12)]
    [InlineData("a: 'normal(0, 1)', y: 'sin(y(-1)) + a * a'", "sin(y(-1)) + 1", 1e-4)]
    [InlineData("y: 'sin(y(-1)) + normal(0, 1) * normal(0, 1)'", "sin(y(-1))", 1e-12)]
    [InlineData("y: 'exp(tanh(y(-1)) + normal(0, 0.5))'", "exp(tanh(y(-1)) + 0.125)", 1e-3)]
    [InlineData("y: 'sin(y(-1)) + max(uniform(0, 1), uniform(0, 1))'", "sin(y(-1)) + 2/3", 1e-4)]
    [InlineData("s: 'uniform(0, 1) < 0.1 + 0.8 * s(-1)', y: 's + normal(0, 1)'", "0.1 + 0.8 * s(-1)", 2e-3)]
    public void The_true_mean_averages_out_the_draws_of_the_row(string equations, string mean, double tolerance)
    {
        string study = $$"""
            data: {target: y, simulate: {length: 80, equations: { {{equations}}, mean: '{{mean}}' } } }
            models: {ar: {fitter: linear, order: 1} }
            """;
        lab.Run(study);
        lab.SimulateInto("out/series.csv", File.ReadAllText(lab.PathOf("study.yaml")));

        double expected = lab.Numbers("fitted", "", "fitted")
            .Zip(lab.Numbers("series", "", "mean").Skip(1), (fitted, truth) => Math.Pow(fitted - truth, 2))
            .Average();
        Assert.Equal(expected, lab.Numbers("truth", "", "mean_error")[0], tolerance);
    }

    [Theory]
    [InlineData("y: '0.5 * y(-1) + normal(0, 1)'", "0,1,0", true)]
    [InlineData("y: '0.3 * (y(-1) - y(-3)) + normal(0, 1)'", "0,1,1", true)]
    [InlineData("u: tanh(y(-1)), y: 'u + 0.5 * u(-1) + 0 * y(-4) + normal(0, 1)'", "1,0,0", true)]
    [InlineData("y: '0.5 * y(-1) + sqrt(1 + 0.3 * y(-2)^2) * normal(0, 1)'", "0,1,0", true)]
    [InlineData("y: 'sin(y(-1) * y(-2)) + normal(0, 1)'", "1,0,0", false)]
    [InlineData("a: 'normal(0, 1)', y: a + 0.5 * a(-1)", ",,", false)]
    public void The_true_terms_are_those_that_the_mean_reads(string equations, string terms, bool isAdditive)
    {
        lab.Run($$"""
            data: {target: y, simulate: {length: 80, equations: { {{equations}} } } }
            models: {ar: {fitter: linear, order: 2} }
            """);

        ResultRow row = Assert.Single(lab.Table("truth"));
        Assert.Equal(terms, $"{row["exact_terms"]},{row["false_terms"]},{row["missed_terms"]}");
        Assert.Equal(isAdditive, row["curve_error"] != "");
    }

    [Fact]
    public void The_error_of_straight_curves_is_that_of_their_slopes()
    {
        lab.Run("""
            data:
              target: y
              known: x
              simulate: {length: 90, equations: {x: 'uniform(0, 3)', y: '2 * x - 0.4 * y(-1) + normal(0, 1)'}}
            models:
              m: {fitter: linear, terms: [x, y(-2)]}
            """);
        lab.SimulateInto("out/series.csv", File.ReadAllText(lab.PathOf("study.yaml")));

        (double[] x, double[] y) = (lab.Numbers("series", "", "x"), lab.Numbers("series", "", "y"));
        double Slope(string term) => lab.Numbers("coefficients", $"term={term}", "estimate")[0];
        static double Variance(double[] values) => values.Average(value => Math.Pow(value - values.Average(), 2));
        double expected = Math.Pow(Slope("x") - 2, 2) * Variance(x[2..])
            + Math.Pow(Slope("y(-2)"), 2) * Variance(y[..^2])
            + 0.16 * Variance(y[1..^1]);
        Assert.Equal(expected, lab.Numbers("truth", "", "curve_error")[0], 9);
    }

    [Fact]
    public void One_curve_differs_from_the_mean_by_its_level_alone_and_a_pool_is_not_scored()
    {
        RunSummary summary = lab.Run("""
            data: {simulate: {length: 150, equations: {y: '0.5 * y(-1) - sign(y(-1)) + 0.1 + normal(0, 0.5)'}}}
            models:
              changes: {fitter: linear, order: 1, transform: diff}
              curve: {fitter: backfitting, order: 1, smoother: supersmoother}
              pool: {combine: [changes, curve]}
            """);

        double[] y = lab.Numbers("observed", "", "value");
        double level = lab.Numbers("fitted", "model=curve", "fitted").Average()
            - y[..^1].Average(value => 0.5 * value - Math.Sign(value) + 0.1);
        ResultRow curve = Assert.Single(lab.Table("truth", "model=curve"));
        Assert.Equal(curve.Number("mean_error") - level * level, curve.Number("curve_error"), 6);
        Assert.Equal("", lab.Table("truth", "model=changes")[0]["curve_error"]);
        Assert.Equal("", lab.Table("truth", "model=pool")[0]["mean_error"]);
        Assert.Equal("mean_error", summary.Criterion);
        Assert.Equal([1, 2, null], summary.Ranking.Select(model => model.Rank));
    }

    [Fact]
    public void Summaries_are_paired_means_with_their_monte_carlo_errors()
    {
        lab.Run(Grid);

        const string Cell = "scenario=line/length=80";
        double[] one = lab.Numbers("truth", $"{Cell};model=one", "mean_error");
        double[] two = lab.Numbers("truth", $"{Cell};model=two", "mean_error");
        double ratio = two.Average() / one.Average();
        ResultRow row = Assert.Single(lab.Table("summary-truth", $"{Cell};model=two;measure=mean_error"));
        Assert.Equal(two.Average(), row.Number("mean"), 12);
        Assert.Equal(Error(two), row.Number("mc_error"), 12);
        Assert.Equal(ratio, row.Number("relative"), 12);
        Assert.Equal(Error(two.Zip(one, (a, b) => a - ratio * b)) / one.Average(), row.Number("relative_mc_error"), 10);
        Assert.Equal(two.Average() - one.Average(), row.Number("gap"), 12);
        Assert.Equal(Error(two.Zip(one, (a, b) => a - b)), row.Number("gap_mc_error"), 12);
        Assert.Equal(
            [0], lab.Numbers("summary-truth", "scenario=second/length=80;model=two;measure=mean_error", "gap"));

        double[] slopes = [.. lab.Table("coefficients", "model=one;term=y(-1)")
            .Where(one => one["series"].Contains("line/length=80/")).Select(one => one.Number("estimate"))];
        Assert.Equal(
            slopes.Average() - 0.5, lab.Numbers("summary-coefficients", $"{Cell};model=one;term=y(-1)", "bias")[0], 12);
        Assert.Equal(
            Error(slopes), lab.Numbers("summary-truth", $"{Cell};model=one;measure=bias(y(-1))", "mc_error")[0], 12);
        Assert.Empty(ResultTable.Matching(lab.Out, "summary-truth", "scenario=second/length=80;measure=bias(y(-1))"));
    }

    [Fact]
    public void The_bands_of_a_correct_line_cover_as_its_slope_does_and_along_all_x()
    {
        lab.Run("""
            data:
              target: y
              known: x
              simulate:
                length: 100
                replicates: 1000
                equations: {x: 'normal(0, 1)', y: 'x + normal(0, 1)'}
                truth: {x: 1}
            models: {line: {fitter: linear, terms: x}}
            """);

        double covered = lab.Numbers("summary-truth", "measure=band_coverage", "mean")[0];
        Assert.Equal(0.95, covered, 0.025);
        Assert.Equal(lab.Numbers("summary-coefficients", "term=x", "coverage")[0], covered, 0.01);
        Assert.All(lab.Table("summary-curves", "count=1000"), row =>
        {
            Assert.Equal(row.Number("x"), row.Number("truth"), 12);
            Assert.Equal(row.Number("x"), row.Number("mean"), 0.03);
            Assert.Equal(covered, row.Number("coverage"), 12);
        });
    }

    [Fact]
    public void Failed_fits_are_counted_and_cannot_win_by_missing_the_hard_series()
    {
        // The logarithm fails on every series with a value below zero, and those are the noisy ones.
        lab.Run("""
            data:
              target: y
              simulate:
                length: 40
                burn-in: 0
                replicates: 40
                equations:
                  s: 'if(s(-1) > 0, s(-1), if(bernoulli(0.3), 20, 0.1))'
                  y: '5 + normal(0, s)'
            models:
              sound: {fitter: linear, order: 1}
              frail: {fitter: linear, terms: [log(y(-1)), y(-2), y(-3)]}
            """);

        ResultRow frail = Assert.Single(lab.Table("summary-truth", "model=frail;measure=mean_error"));
        ResultRow sound = Assert.Single(lab.Table("summary-truth", "model=sound;measure=mean_error"));
        int failed = lab.Table("models", "status=failed").Length;
        Assert.InRange(failed, 5, 19);
        Assert.Equal((40 - failed, failed), (frail.Number("count"), frail.Number("failed")));
        Assert.True(frail.Number("mean") < sound.Number("mean"));
        Assert.True(frail.Number("gap") > 0 && sound.Number("gap") == 0);
        Assert.Contains($"[{failed} failed]", SimulationTable.Write(lab.Out));
    }

    [Fact]
    public void Backtest_scores_and_test_sizes_are_summed_up_by_scenario_after_the_former_columns()
    {
        lab.Run($"{Grid}\nbacktest: {{last: 6, horizon: 2, levels: 50}}\n"
            + $"tests: {{use: ljung-box, on: [data, residuals]}}");

        const string Cell = "scenario=second/length=80";
        Assert.Equal(
            lab.Numbers("summary-scores", $"{Cell};model=two", "mae").Average(),
            lab.Numbers("summary-truth", $"{Cell};model=two;measure=mae", "mean")[0],
            12);
        ResultRow size = Assert.Single(lab.Table("summary-tests", $"{Cell};model=two"));
        double rate = size.Number("rejected05");
        Assert.Equal(Math.Sqrt(rate * (1 - rate) / 29), size.Number("rejected05_mc_error"), 12);
        Assert.Equal(
            rate - lab.Numbers("summary-tests", $"{Cell};model=one", "rejected05")[0],
            lab.Numbers("summary-truth", $"{Cell};model=two;measure=rejected05(ljung-box)", "difference")[0],
            12);
        Assert.Contains("mean_rank,coverage50,scenario,", File.ReadLines(lab.PathOf("out/summary-scores.csv")).First());
    }

    [Fact]
    public void Threads_and_shards_change_no_byte()
    {
        lab.Run(Grid, threads: 1, into: "plain");
        Study study = lab.Read(Grid, "omit=report");
        var options = new RunOptions { Folder = lab.Out };
        study.RunShard(2, 2, options);
        study.RunShard(1, 2, options);
        study.Merge(options);

        Assert.Equal(ResultTable.Files(lab.PathOf("plain")), ResultTable.Files(lab.Out));
    }

    private static double Error(IEnumerable<double> sample)
    {
        double[] values = [.. sample];
        return Math.Sqrt(
            values.Sum(value => Math.Pow(value - values.Average(), 2)) / (values.Length - 1) / values.Length);
    }
}
