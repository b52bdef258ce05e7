namespace ModelHost.Tests.Evaluation;

public sealed class FamilyTests : IDisposable
{
    private const string Own = "data: {file: data.csv, target: y, known: x}\n";

    private static readonly string Lynx =
        $"data: {{file: '{Repository.PathOf("examples/data/lynx.csv")}', target: lynx}}\n";

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // From R's glm, glm.nb, gamma.shape and lm. The last figure of each is the size or shape, if there is one.
    [Theory]
    [InlineData(
        "family: poisson, order: 2",
        new[] { 2.5751471, 1.3520531, -0.7162080 },
        new[] { 0.019795224, 0.004797526, 0.004224291 })]
    [InlineData(
        "family: negative-binomial, order: 2",
        new[] { 2.5254607, 1.3342948, -0.6921969, 4.0836086 },
        new[] { 0.26478765, 0.06048684, 0.06031524, 0.5314716 })]
    [InlineData(
        "family: gamma, order: 2",
        new[] { 2.5386801, 1.3269887, -0.6864464, 4.0207428 },
        new[] { 0.26934239, 0.06130716, 0.06135869, 0.5165526 })]
    [InlineData(
        "family: poisson, terms: [log(lynx(-2) + 1)], offset: log(lynx(-1))",
        new[] { 3.3645351, -0.4542551 },
        new[] { 0.015907718, 0.002206342 })]
    [InlineData(
        "terms: [lynx(-2)], offset: lynx(-1)", new[] { 778.8998972, -0.4971721 }, new[] { 118.39796, 0.05415912 })]
    public void A_linear_model_agrees_with_R(string keys, double[] estimates, double[] errors)
    {
        lab.Run(Lynx + $"models: {{m: {{fitter: linear, {keys}}}}}");

        Assert.Equal(estimates, lab.Numbers("coefficients", "", "estimate"), (a, b) => Math.Abs(a / b - 1) < 3e-6);
        Assert.Equal(errors, lab.Numbers("coefficients", "", "std_error"), (a, b) => Math.Abs(a / b - 1) < 1e-4);
    }

    [Fact]
    public void The_robust_errors_are_those_of_vcovHC_in_R()
    {
        lab.Run(Lynx + "models: {m: {fitter: linear, family: poisson, order: 2}}");

        Assert.Equal(
            [0.305302, 0.125367, 0.120072],
            lab.Numbers("coefficients", "", "std_error_robust"),
            (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [InlineData("adjusted")]
    [InlineData("bootstrap")]
    [InlineData("conformal")]
    public void The_limits_of_counts_are_counts_and_survive_saving(string intervals)
    {
        lab.Run(Lynx + $$$"""
            models:
              m: {fitter: linear, family: negative-binomial, order: 2, offset: trend() / 99, intervals: {{{intervals}}}}
            forecast: {horizon: 3}
            """);

        TrainedModel saved = Lab.Host.LoadModel(Path.Combine(lab.Out, "models", "m.json"));

        Assert.All(
            ((string[])["lo95", "median", "hi80"]).SelectMany(column => lab.Numbers("forecasts", "", column)),
            limit => Assert.True(limit >= 0 && double.IsInteger(limit)));
        Assert.Equal(lab.Numbers("forecasts", "", "mean"), saved.Forecast(3).Select(step => step.Summary.Mean));
    }

    [Fact]
    public void A_logistic_regression_on_one_lag_gives_the_odds_of_each_transition()
    {
        double[] y = [.. Lab.Arx(200).Y.Select(value => value > 20 ? 1.0 : 0)];
        lab.Data(y);
        double Count(int from, int to) => y.Zip(y[1..]).Count(pair => pair == (from, to));

        lab.Run(Own + "models: {m: {fitter: linear, family: binomial, order: 1}}");

        ResultRow slope = lab.Table("coefficients", "term=y(-1)")[0];
        Assert.Equal(Math.Log(Count(1, 1) * Count(0, 0) / Count(1, 0) / Count(0, 1)), slope.Number("estimate"), 1e-5);
        Assert.Equal(
            Math.Sqrt(1 / Count(0, 0) + 1 / Count(0, 1) + 1 / Count(1, 0) + 1 / Count(1, 1)),
            slope.Number("std_error"),
            1e-5);
    }

    [Fact]
    public void The_criteria_are_those_of_R_and_only_likelihoods_of_one_kind_are_ranked()
    {
        RunSummary run = lab.Run(Lynx + """
            models:
              counts: {fitter: linear, family: [poisson, negative-binomial], order: 2}
              short: {fitter: linear, family: negative-binomial, order: 1}
              other: {fitter: linear, family: [gaussian, gamma], order: 2}
            """);

        Assert.Equal(33749.145, lab.Numbers("models", "model=counts/poisson", "aic")[0], 1e-2);
        Assert.Equal(1691.4312, lab.Numbers("models", "model=counts/negative-binomial", "bic")[0], 1e-3);
        Assert.Equal(1691.4312, run.Ranking[0].Value!.Value, 1e-3);
        Assert.Equal(
            ["counts/negative-binomial", "short", "counts/poisson"],
            run.Ranking.Where(model => model.Rank is not null).Select(model => model.Name));
        Assert.Contains("`family: negative-binomial`", lab.Table("models", "model=counts/poisson")[0]["message"]);
    }

    [Theory]
    [InlineData("poisson", "poisson(exp(0.6 + 0.5 * log(y(-1) + 1)))")]
    [InlineData("negative-binomial", "negative_binomial(exp(0.6 + 0.5 * log(y(-1) + 1)), 2)")]
    [InlineData("gamma", "gamma(3, exp(0.6 + 0.5 * log(max(y(-1), 1e-9))) / 3)")]
    [InlineData("binomial", "bernoulli(1 / (1 + exp(0.6 - 1.5 * y(-1))))")]
    public void The_right_family_finds_its_order_and_mean_and_leaves_normal_white_residuals(string family, string y)
    {
        lab.Run($$$"""
            data: {simulate: {equations: {y: "{{{y}}}"}, length: 3000}}
            models: {m: {fitter: linear, family: {{{family}}}, order: 0 to 3}}
            tests: [{use: ljung-box, on: residuals}]
            """);

        ResultRow fit = lab.Table("models")[0];
        Assert.Equal(("1", ""), (fit["order"], fit["message"]));
        Assert.InRange(lab.Numbers("truth", "", "mean_error")[0] / fit.Number("residual_variance"), 0, 0.005);
        Assert.InRange(lab.Numbers("truth", "", "curve_error")[0], 0, 0.003);
        Assert.InRange(lab.Numbers("tests", "test=ljung-box", "p_value")[0], 0.01, 1);
        Assert.All(
            lab.Table("quantiles").Where(row => Math.Abs(row.Number("normal")) < 2),
            row => Assert.Equal(row.Number("normal"), row.Number("residual"), 0.15));
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("monte-carlo")]
    public void Paths_are_draws_from_the_family(string forecaster)
    {
        lab.Data([.. Enumerable.Range(0, 30).Select(t => t % 3 + 1.0)]);

        lab.Run(Own + $$$"""
            models:
              m: {fitter: linear, family: poisson, intervals: plug-in, forecaster: {use: {{{forecaster}}}, paths: 4000}}
            forecast: {horizon: 2, paths: 4000}
            """);

        double[] draws = lab.Numbers("paths", "", "value");
        double[] masses = [.. ((double[])[1, 2, 2, 4.0 / 3, 2.0 / 3, 4.0 / 15]).Select(term => term * Math.Exp(-2))];
        Assert.All(draws, draw => Assert.True(draw >= 0 && double.IsInteger(draw)));
        Assert.Equal(masses, masses.Select((_, k) => draws.Count(k) / 8000.0), (a, b) => Math.Abs(a - b) < 0.015);
    }

    [Fact]
    public void The_draws_of_two_targets_are_correlated_as_their_residuals_are()
    {
        lab.Run("""
            data:
              target: [a, b]
              simulate: {length: 1000, equations: {both: poisson(12), a: both + poisson(8), b: both + poisson(8)}}
            models: {m: {fitter: linear, family: poisson}}
            forecast: {horizon: 1, paths: 2000}
            """);

        double[] a = lab.Numbers("paths", "variable=a", "value"), b = lab.Numbers("paths", "variable=b", "value");
        Assert.Equal(0.6, MathNet.Numerics.Statistics.Correlation.Pearson(a, b), 0.07);
    }

    [Fact]
    public void Paths_that_would_explode_are_held_and_counted()
    {
        lab.Data([.. Enumerable.Range(0, 30).Select(t => Math.Round(Math.Exp(1.5 * Math.Pow(1.06, t))))]);
        const string Model = "models: {m: {fitter: linear, family: poisson, order: 1, forecaster: {use: bootstrap";

        RunSummary held = lab.Run(Own + Model + "}}}\nforecast: {horizon: 40}");
        double[] means = lab.Numbers("forecasts", "", "mean");
        Assert.Equal(2000, lab.Numbers("diagnostics", "verdict=held", "value")[0]);
        RunSummary free = lab.Run(Own + Model + ", out-of-range: extend}}}\nforecast: {horizon: 40}");

        Assert.Equal(1, means[^1] / means[0], 0.01);
        Assert.Contains(held.Messages, message => $"{message}".Contains("their lags were held"));
        Assert.Contains("every path exploded", $"{Assert.Single(free.Failures)}");
    }

    [Theory]
    [InlineData("poisson", -2, "data.csv:9: y is -2 at time 8, and family 'poisson' needs a whole number, 0 or more")]
    [InlineData("negative-binomial", 1.5, "data.csv:9: y is 1.5 at time 8")]
    [InlineData("gamma", 0, "family 'gamma' needs a number above 0")]
    [InlineData("binomial", 2, "family 'binomial' needs 0 or 1")]
    public void A_value_outside_the_family_names_its_row(string family, double value, string message)
    {
        lab.Data([.. Enumerable.Range(1, 30).Select(t => t == 8 ? value : 1)]);

        Assert.Contains(message, lab.Refusal(Own + $"models: {{m: {{fitter: linear, family: {family}, order: 1}}}}"));
    }

    [Theory]
    [InlineData("fitter: ace, family: poisson", "fitter 'ace' takes no `family`")]
    [InlineData("fitter: arima, offset: lynx(-1)", "fitter 'arima' takes no `offset`")]
    [InlineData("fitter: linear, family: poisson, loss: huber", "Remove `loss`")]
    [InlineData("fitter: linear, family: poisson, variance: garch", "Remove `variance`")]
    [InlineData("fitter: linear, family: gamma, transform: log", "transform 'log' would change them")]
    [InlineData("fitter: linear, offset: season(4)", "stands for several terms")]
    [InlineData("fitter: linear, offset: lynx", "reads the value being predicted")]
    [InlineData("fitter: linear, family: gausian", "Did you mean 'gaussian'")]
    public void What_does_not_go_with_a_family_is_refused_by_name(string keys, string message) =>
        Assert.Contains(message, lab.Refusal(Lynx + $"models: {{m: {{order: 1, {keys}}}}}"));

    [Theory]
    [InlineData("linear", "poisson")]
    [InlineData("linear", "negative-binomial")]
    [InlineData("linear", "binomial")]
    [InlineData("backfitting", "negative-binomial")]
    [InlineData("bruto", "poisson")]
    [InlineData("best-subset", "binomial")]
    public void A_series_of_zeros_is_forecast_as_zeros_with_a_message(string fitter, string family)
    {
        lab.Data(new double[40], Lab.Arx(43).X);

        lab.Run(Own + $$$"""
            models: {m: {fitter: {{{fitter}}}, family: {{{family}}}, order: 1, terms: [x(-3)]}}
            forecast: {horizon: 3}
            """);

        Assert.Equal("ok", lab.Table("models")[0]["status"]);
        Assert.Contains("all 37 fitted values are 0", lab.Table("models")[0]["message"]);
        Assert.Equal([0, 0, 0], lab.Numbers("forecasts", "", "hi95"));
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("backfitting")]
    [InlineData("bruto")]
    public void A_separated_binomial_is_fitted_as_certain_with_a_message(string fitter)
    {
        double[] x = Lab.Arx(80).X, y = [.. x.Select(value => value > 0.2 ? 1.0 : 0)];
        lab.Data(y, x);

        RunSummary run = lab.Run(Own + $"models: {{m: {{fitter: {fitter}, family: binomial, terms: [x]}}}}");

        Assert.Empty(run.Failures);
        Assert.Contains("rows perfectly", lab.Table("models")[0]["message"]);
        Assert.Equal(y, lab.Numbers("fitted", "", "fitted"), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void A_season_without_a_case_leaves_the_other_seasons_their_means()
    {
        lab.Data([.. Enumerable.Range(0, 60).Select(t => t % 3 * (1000.0 + t / 3 % 2 * 10))]);

        lab.Run(Own + "models: {m: {fitter: linear, family: poisson, terms: [season(3)]}}");

        Assert.Contains("separate 20 of 60 rows", lab.Table("models")[0]["message"]);
        Assert.Equal([0, 1005, 2010], lab.Numbers("fitted", "", "fitted")[..3], (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void The_response_to_an_input_is_the_change_in_the_mean()
    {
        lab.Run("""
            data:
              target: y
              known: x
              simulate: {length: 600, equations: {x: "normal(0, 1)", y: poisson(exp(2 + 0.3 * x))}}
            models: {m: {fitter: linear, family: poisson, terms: [x]}}
            impulse: {shock: x, horizon: 2, replicates: 50}
            """);

        double[] responses = lab.Numbers("responses", "", "response");
        double rise = Math.Exp(lab.Numbers("coefficients", "term=x", "estimate")[0]) - 1;
        Assert.Equal(1, responses[0] / (rise * lab.Numbers("fitted", "", "fitted").Average()), 0.1);
        Assert.Equal(0, responses[1]);
    }
}
