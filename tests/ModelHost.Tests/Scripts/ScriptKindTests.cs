using System.Text.Json.Nodes;
using ModelHost.Conformance;
using ModelHost.Plugins;

namespace ModelHost.Tests.Scripts;

/// <summary>Each kind of script, beside a built-in plugin that does the same.</summary>
public sealed class ScriptKindTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("own.R", "test <- function(y, order = 1L) Box.test(y, order, 'Ljung-Box')")]
    [InlineData("own.py", """
        import math
        def test(y, order=1):
            y, n = y - y.mean(), len(y)
            q = n * (n + 2) * sum((y[k:] @ y[:-k] / (y @ y))**2 / (n - k) for k in range(1, order + 1))
            return {"statistic": q, "p_value": math.exp(-q / 2)}
        """)]
    public void A_test_equals_ljung_and_boxs(string file, string code)
    {
        lab.Script("test", file, code);

        lab.Run(ScriptLab.Data + "tests: [{use: [own, ljung-box], order: 2}]");

        Assert.Equal(["own", "ljung-box"], lab.Table("tests").Select(row => row["test"]));
        AssertRowsAlike("tests", "statistic");
        AssertRowsAlike("tests", "p_value");
    }

    [Theory]
    [InlineData("selector", "own.R", "criterion <- function(n, rss, df) n * log(rss / n) + 2 * df", "selector: aic")]
    [InlineData("selector", "own.py", """
        from math import log
        def criterion(n, rss, df): return n * log(rss / n) + 2 * df
        """, "selector: aic")]
    [InlineData("transform", "own.R", "forward <- log\ninverse <- exp", "transform: log")]
    [InlineData("transform", "own.py", """
        import numpy as np
        def forward(y, shift=2): return np.log(y + shift)
        def inverse(z, shift): return np.exp(z) - shift
        """, "transform: {use: log, shift: 2}")]
    public void A_script_gives_the_forecasts_of_its_built_in_twin(string kind, string file, string code, string twin)
    {
        string script = lab.Script(kind, file, code);
        (double[] y, double[] x) = Lab.Arx(120);
        y[40] = double.NaN;
        lab.Data(y, x);
        double[] Forecasts(string key)
        {
            lab.Run($$$"""
                data: {file: data.csv, target: y}
                models: {a: {fitter: linear, order: 1 to 6, {{{key}}}}}
                forecast: {horizon: 3}
                """);
            return lab.Numbers("forecasts", "", "mean");
        }

        double[] wanted = Forecasts(twin), given = Forecasts($"{kind}: own");

        Assert.Equal(wanted, given, (one, other) => Math.Abs(one - other) < 1e-9);
        Assert.Equal(
            given,
            Lab.CreateHost(script).LoadModel(lab.PathOf("out/models/a.json")).Forecast(3).Select(f => f.Summary.Mean));
    }

    [Fact]
    public void Transforms_with_other_options_are_kept_apart()
    {
        lab.Script("transform", "own.R", "forward <- function(y, by = 1) y * by\ninverse <- function(z, by) z / by");

        lab.Run(ScriptLab.Data + """
            models:
              a: {fitter: linear, order: 1, transform: {use: own, by: 1}}
              b: {fitter: linear, order: 1, transform: {use: own, by: 10}}
            """);

        double[] variances = lab.Numbers("models", "", "residual_variance");
        Assert.Equal(100 * variances[0], variances[1], 1e-8);
        Type options = Lab.Host.Plugins.LoadOnly(lab.PathOf("own.R")).Plugins[0].OptionsType;
        object one = Activator.CreateInstance(options), other = Activator.CreateInstance(options);
        Assert.True(one.Equals(other));
        options.GetProperty("by").SetValue(other, 10.0);
        Assert.False(one.Equals(other));
    }

    [Theory]
    [InlineData("own.R", "score <- function(actual, paths) (actual - mean(paths))^2")]
    [InlineData("own.py", "def score(actual, paths): return (actual - paths.mean())**2")]
    public void A_score_equals_the_mse_and_its_interpreter_is_recorded(string file, string code)
    {
        lab.Script("score", file, code);

        lab.Run(ScriptLab.Data + "models: {a: {fitter: linear, order: 1}}\nbacktest: {last: 9, scores: [own]}");

        Assert.Equal(lab.Numbers("scores", "", "mse")[0], lab.Numbers("scores", "", "own")[0], 1e-10);
        JsonArray plugins = JsonNode.Parse(File.ReadAllText(lab.PathOf("out/run.json")))["plugins"].AsArray();
        JsonNode recorded = Assert.Single(plugins, plugin => plugin["interpreter"] is not null);
        Assert.Matches(@"^(R|Python) \d+\.\d+\.\d+", (string)recorded["interpreter"]);
    }

    [Theory]
    [InlineData("own.R", "weights <- function(errors) c(1, 3) * (colMeans(errors^2) > c(0, mean(errors[, 1]^2)))")]
    [InlineData("own.py", "def weights(errors): return [1, 3 * (errors[:, 1].var() > errors[:, 0].var())]")]
    public void A_combiner_gets_a_column_for_each_member(string file, string code)
    {
        lab.Script("combiner", file, code);

        lab.Run(ScriptLab.Data + """
            models:
              good: {fitter: linear, order: 1, terms: [x]}
              poor: {fitter: linear, terms: [x(-3)]}
              pool: {combine: [good, poor], combiner: own}
            """);

        Assert.Equal([0.25, 0.75], lab.Numbers("choices", "choice=member", "weight"));
    }

    [Theory]
    [InlineData("own.R", "splits <- function(n) list(list(held = n, fit = 1:2), list(seq_len(n) < 2, 3))")]
    [InlineData("own.py", """
        import numpy as np
        def splits(n):
            yield {"held": [n - 1], "fit": range(2)}
            yield np.arange(n) < 1, np.array([2])
        """)]
    public void A_validation_counts_rows_as_its_language_does(string file, string code)
    {
        PluginCatalog catalog = Lab.Host.Plugins.LoadOnly(lab.Script("validation", file, code));

        IReadOnlyList<Split> splits = ((IValidation)catalog.Create(catalog.Plugins[0], null)).Splits(5, new(1));

        catalog.Plugins[0].Runtime.Stop();
        Assert.Equal([[0, 1], [0]], splits.Select(split => split.Fit.ToArray()));
        Assert.Equal([4, 2], splits.Select(split => Assert.Single(split.Held)));
    }

    [Theory]
    [InlineData("own.R", """
        fit <- function(x, y, rows) rows
        predict <- function(model, x) rep(model[1] - 1, nrow(x))
        degrees_of_freedom <- function(model) 3
        describe <- function(model) list(coefficients = c(7, 0.5, 0, 2, 0), tuning = c(gap = max(diff(model))))
        """)]
    [InlineData("own.py", """
        def fit(x, y, rows): return rows
        def predict(model, x): return [model[0]] * len(x)
        def degrees_of_freedom(model): return 3
        def describe(model):
            return {"kept": [0, 2], "coefficients": [7, 0.5, 0, 2, 0], "tuning": {"gap": max(model[1:] - model[:-1])}}
        """)]
    public void A_fitter_sees_its_rows_and_says_what_it_chose(string file, string code)
    {
        string script = lab.Script("fitter", file, code);
        (double[] y, double[] x) = Lab.Arx(120);
        y[40] = double.NaN;
        lab.Data(y, x);

        lab.Run("data: {file: data.csv, target: y}\nmodels: {a: {fitter: own, order: 4, forecaster: skeleton}}");

        Assert.Equal([3], lab.Numbers("models", "", "order"));
        Assert.Equal(["linear", "dropped", "linear", "dropped"], lab.Table("terms").Select(row => row["form"]));
        Assert.Equal("(gap)", lab.Table("coefficients")[^1]["term"]);
        Assert.Equal([7, 0.5, 0, 2, 0, 6], lab.Numbers("coefficients", "", "estimate"));
        Assert.Equal(4, Lab.CreateHost(script).LoadModel(lab.PathOf("out/models/a.json")).Forecast(1)[0].Summary.Mean);
    }

    [Fact]
    public void A_smoother_states_its_levels_trace_and_standard_errors()
    {
        lab.Script("smoother", "own.R", """
            fit_of <- function(x, y, smoothness) lm(y ~ poly(x, round(10 - 10 * smoothness)))
            smooth <- function(x, y, smoothness) fitted(fit_of(x, y, smoothness))
            levels <- function() c(0.25, 0.7)
            trace <- function(x, weights, smoothness) 1.5 + round(10 - 10 * smoothness)
            std_error <- function(x, y, weights, smoothness, size = 0.125) rep(size, length(x))
            """);

        lab.Run("""
            data: {simulate: {length: 200, equations: {y: "2 * sin(y(-1)) + normal(0, 1)"}}}
            models: {a: {fitter: backfitting, smoother: own, order: 1}}
            """);

        double level = Assert.Single(lab.Numbers("terms", "", "smoothness"));
        Assert.Contains(level, (double[])[0.25, 0.7]);
        Assert.Equal(1.5 + Math.Round(10 - 10 * level), lab.Numbers("models", "", "df")[0], 1e-9);
        Assert.All(lab.Numbers("curves", "", "std_error"), error => Assert.Equal(0.125, error, 1e-9));
    }

    [Fact]
    public void A_smoother_that_states_its_trace_is_called_at_most_25_times_for_one_curve()
    {
        lab.Script("smoother", "own.R", """
            spline <- function(x, y, smoothness) {
              cat("call\n", file = "calls", append = TRUE)
              smooth.spline(x, y, spar = 0.4 + smoothness)
            }
            smooth <- function(x, y, smoothness) fitted(spline(x, y, smoothness))
            trace <- function(x, smoothness) spline(x, x, smoothness)$df
            """);

        lab.Run("""
            data: {simulate: {length: 300, equations: {y: "2 * sin(y(-1)) + normal(0, 1)"}}}
            models: {a: {fitter: backfitting, smoother: own, order: 1, intervals: plug-in}}
            """);

        Assert.Equal("smooth", Assert.Single(lab.Table("terms"))["form"]);
        Assert.InRange(File.ReadAllLines(lab.PathOf("calls")).Length, 1, 25);
    }

    [Fact]
    public void The_smoother_of_the_manual_passes_its_checks()
    {
        ScriptLab.Require(".R");
        string script = lab.Write("spline.R", Manual.Blocks("docs/r-and-python.md", "r")[0]);

        Assert.All(
            CatalogChecks.Run(new PluginCatalog([], [], services: null), Lab.Host.Plugins.LoadOnly(script).Plugins[0]),
            result => Assert.True(result.Verdict == Verdict.Passed, $"{result}"));
    }

    [Fact]
    public void A_fitter_that_picks_its_own_order_is_tabulated_with_it()
    {
        lab.Script("fitter", "own.R", """
            fit <- function(x, y) lm(y ~ x1 + x2, x)
            degrees_of_freedom <- function(model) 3
            describe <- function(model) list(order = 2)
            """);

        lab.Run(ScriptLab.Data + "models: {a: {fitter: own, order: 3}}");

        Assert.Equal([2], lab.Numbers("models", "", "order"));
        Assert.Equal(["kept", "kept", "dropped"], lab.Table("terms").Select(row => row["form"]));
    }

    [Fact]
    public void A_helper_or_an_option_that_has_a_name_of_the_contract_is_left_alone()
    {
        lab.Script("fitter", "own.py", """
            def describe(values, digits): return round(values.mean(), digits)
            def fit(x, y, rows=10): return describe(y[-rows:], 2)
            def predict(model, x): return [model] * len(x)
            """);

        Assert.Empty(lab.Run(ScriptLab.Data + "models: {a: {fitter: {use: own, rows: 5}, order: 1}}").Failures);
    }

    [Theory]
    [InlineData("test", "test <- function(y) list(statistic = 1)", "has no `p_value`. Return a named list")]
    [InlineData("test", "test <- function(y) c(statistic = 1, p.value = 2)", "is 2, and must be from 0 to 1")]
    [InlineData("selector", "criterion <- function(n, rss, df) NA_real_", "returned no number for n = 100")]
    [InlineData("score", "score <- function(actual, paths) paths", "has 500 numbers, and must be one")]
    [InlineData("transform", "forward <- mean\ninverse <- exp", "`forward` returned 1 values, and must return 400")]
    [InlineData("validation", "splits <- function(n) list(list(0:5, 9))", "holds 0, and may hold only whole numbers")]
    [InlineData("fitter", """
        fit <- function(x, y) lm(y ~ ., x)
        describe <- function(model) list(kep = 1)
        """, "unknown name 'kep'. Did you mean 'kept'?")]
    public void A_result_that_breaks_the_contract_is_explained(string kind, string code, string expected)
    {
        PluginCatalog catalog = Lab.Host.Plugins.LoadOnly(lab.Script(kind, "own.R", code));

        Assert.Contains(expected, CatalogChecks.Run(catalog, catalog.Plugins[0])[0].Detail);
    }

    private void AssertRowsAlike(string table, string column)
    {
        double[] values = lab.Numbers(table, "", column);
        Assert.Equal(values[1], values[0], 1e-9 * Math.Max(1, Math.Abs(values[1])));
    }
}
