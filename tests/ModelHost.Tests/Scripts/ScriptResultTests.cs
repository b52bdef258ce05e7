using ModelHost.Conformance;
using ModelHost.Plugins;
using ModelHost.Plugins.Scripts;

namespace ModelHost.Tests.Scripts;

/// <summary>What scripts compute, in real interpreters.</summary>
public sealed class ScriptResultTests : IDisposable
{
    private const string LeastSquaresInR = """
        fit <- function(x, y) lm(y ~ ., cbind(x, y = y))
        predict <- function(model, x) predict(model, x)
        """;

    private const string LeastSquaresInPython = """
        import numpy as np
        def design(x): return np.column_stack([np.ones(len(x)), x])
        def fit(x, y): return np.linalg.lstsq(design(x), y, rcond=None)[0]
        def predict(model, x): return design(x) @ model
        """;

    // Each draws as it loads and as it fits, and prints by every road.
    private const string RandomInR = """
        level <- runif(1)
        cat("loading\n"); invisible(system("echo child"))
        fit <- function(x, y) mean(sample(y, 5)) + level
        predict <- function(model, x) model + 0.1 * x$x1
        """;

    private const string RandomInPython = """
        import os, random, numpy as np
        level = random.random()
        print("loading"); os.write(1, b"raw\n")
        def fit(x, y): return np.random.choice(y) + np.random.default_rng().normal() + random.random() + level
        def predict(model, x): return model + 0.1 * x[:, 0]
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    // Measuring the degrees of freedom of nearest neighbours takes up to nine fits.
    [Theory]
    [InlineData("order: 1 to 6", "forecast: {horizon: 3}", 100)]
    [InlineData("order: 2, forecaster: skeleton", "backtest: {last: 20, refit: 1}", 32)]
    public void A_fitter_is_called_only_for_what_is_used(string keys, string section, int most)
    {
        lab.Script("fitter", "counted.py", """
            import numpy as np
            def fit(x, y):
                with open("calls", "a") as log: log.write("fit\n")
                return x, y
            def predict(model, x):
                return model[1][((x[:, None] - model[0]) ** 2).sum(2).argsort(1)[:, :8]].mean(1)
            """);

        lab.Run(ScriptLab.Data + $"models: {{m: {{fitter: counted, {keys}}}}}\n{section}");

        Assert.Equal("ok", lab.Table("models")[0]["status"]);
        Assert.InRange(File.ReadLines(lab.PathOf("calls")).Count(), 21, most);
    }

    [Theory]
    [InlineData("ols.R", LeastSquaresInR)]
    [InlineData("ols.py", LeastSquaresInPython)]
    public void A_least_squares_script_equals_the_linear_fitter(string file, string code)
    {
        lab.Script("fitter", file, code);
        (double[] y, double[] x) = Lab.Arx(120);
        y[40] = double.NaN;
        lab.Data(y, x);

        // The models have one name, and so the same draws.
        static string Study(string fitter) => ScriptLab.Data + $$$"""
            models: {a: {fitter: {{{fitter}}}, order: 1 to 3, terms: [x], transform: log}}
            backtest: {last: 10, horizon: 3, refit: 5}
            """;

        lab.Run(Study("linear"), into: "built-in");
        lab.Run(Study("ols"));

        AssertAlike("models", 1e-8, "n", "order", "df", "residual_variance", "bic");
        AssertAlike("backtest", 1e-8, "mean", "lo95", "hi95");
    }

    [Fact]
    public void A_script_around_supsmu_equals_the_supersmoother()
    {
        lab.Script("smoother", "supsmu.R", """
            smooth <- function(x, y, weights) {
              fit <- supsmu(x, y, weights)
              fit$y[match(x, fit$x)]
            }
            """);

        static string Study(string smoother) => $$$"""
            data: {file: '{{{Repository.PathOf("examples/data/sunspots.csv")}}}'}
            models: {a: {fitter: backfitting, smoother: {{{smoother}}}, order: 1}}
            """;

        lab.Run(Study("supersmoother"), into: "built-in");
        lab.Run(Study("supsmu"));

        Assert.All(lab.Table("terms"), term => Assert.Equal("smooth", term["form"]));
        AssertAlike("fitted", 1e-6, "fitted");
    }

    [Theory]
    [InlineData("drawn.R", RandomInR)]
    [InlineData("drawn.py", RandomInPython)]
    public void A_fitter_that_draws_gives_the_same_on_any_threads_and_once_saved(string file, string code)
    {
        string script = lab.Script("fitter", file, code);
        const string Study = """
            data: {file: data.csv, target: y}
            models: {a: {fitter: drawn, order: 1, variance: garch, forecaster: {use: bootstrap, paths: 20}}}
            forecast: {horizon: 2}
            backtest: {last: 6, refit: 2}
            """;

        Assert.Empty(lab.Run(Study, threads: 1).Failures);
        lab.Run(Study, threads: 3, into: "parallel");
        string saved = lab.PathOf("out/models/a.json");

        Assert.Equal(ResultTable.Files(lab.Out), ResultTable.Files(lab.PathOf("parallel")));
        Assert.Equal(
            lab.Numbers("forecasts", "", "mean"),
            Lab.CreateHost(script).LoadModel(saved).Forecast(2).Select(forecast => forecast.Summary.Mean));

        File.WriteAllText(script, File.ReadAllText(script).Replace("0.1 *", "0.2 *"));
        Assert.Contains(
            "no longer gives the fit that was saved",
            Assert.Throws<ModelException>(() => Lab.CreateHost(script).LoadModel(saved).Forecast(2)).Message);
    }

    [Fact]
    public void A_smoother_draws_from_the_seed_of_the_study()
    {
        lab.Script("smoother", "jitter.py", """
            import numpy as np
            def smooth(x, y):
                x = x - x.mean()
                return np.polyval(np.polyfit(x, y, 2), x) + 0.01 * np.random.normal() * np.sin(x)
            """);
        double VarianceWith(int seed, int threads)
        {
            lab.Run(
                $$$"""
                seed: {{{seed}}}
                data: {file: '{{{Repository.PathOf("examples/data/sunspots.csv")}}}'}
                models: {a: {fitter: backfitting, smoother: jitter, order: 1}}
                """,
                threads);
            return lab.Numbers("models", "", "residual_variance")[0];
        }

        double first = VarianceWith(seed: 1, threads: 1);

        Assert.Equal(first, VarianceWith(seed: 1, threads: 2));
        Assert.NotEqual(first, VarianceWith(seed: 2, threads: 1));
    }

    [Theory]
    [InlineData("level.R", """
        fit <- function(x, y, n = 2L, by = -0.5, up = TRUE, word = "é", parts = c(1, 2), more = NULL) {
          n + by + 10 * up + 100 * (word == "é") + sum(parts) + sum(more)
        }
        predict <- function(model, x) rep(model, nrow(x))
        degrees_of_freedom <- function(model) 7
        """)]
    [InlineData("level.py", """
        def fit(x, y, n=2, by=-0.5, up=True, word="é", *, parts=(1.0, 2), more=None):
            return n + by + 10 * up + 100 * (word == "é") + sum(parts) + (more or 0)
        def predict(model, x): return [model] * len(x)
        def degrees_of_freedom(model): return 7
        """)]
    public void Defaults_become_options_that_are_listed_checked_and_expanded(string file, string code)
    {
        lab.Script("fitter", file, code);
        const string Study = "data: {file: data.csv, target: y}\nforecast: {horizon: 1}\nmodels:\n";

        lab.Run(Study + """
              a: {fitter: {use: level, n: 2 to 3}, order: 1, forecaster: skeleton}
              b:
                fitter: {use: level, by: 0.25, up: no, word: e, parts: [5], more: 0.5}
                order: 1
                forecaster: skeleton
            """);

        Assert.Equal([114.5, 115.5, 7.75], lab.Numbers("forecasts", "", "mean"));
        Assert.Equal([7, 7, 7], lab.Numbers("models", "", "df"));
        Assert.Equal(
            ["n: whole number, default 2", "by: number, default -0.5", "up: true | false, default true"],
            Lab.Host.ListPlugins(lab.PathOf("")).Plugins.Single(plugin => plugin.Name == "level")
                .Options.Take(3).Select(option => $"{option.Key}: {option.Values}"));
        Assert.Contains("\"parts\"", Lab.Host.Schema(lab.PathOf("")));
        Assert.Contains("Did you mean 'word'?", lab.Refusal(Study + "  a: {fitter: {use: level, wrd: e}, order: 1}"));
    }

    [Fact]
    public void More_models_than_an_interpreter_has_slots_are_each_kept_apart()
    {
        lab.Script("fitter", "level.py", """
            def fit(x, y, n=0): return n
            def predict(model, x): return [model] * len(x)
            def degrees_of_freedom(model): return 1
            """);

        lab.Run("""
            data: {file: data.csv, target: y}
            models:
              a: {fitter: {use: level, n: 1 to 12}, order: 1, forecaster: skeleton}
              all: {combine: a}
            backtest: {last: 3}
            """, threads: 1);

        Assert.All(lab.Numbers("backtest", "model=all", "mean"), mean => Assert.Equal(6.5, mean, 1e-9));
    }

    public static MatrixTheoryData<string, string> Templates =>
        new(ScriptKind.All.Select(kind => kind.Word), ["r", "python"]);

    [Theory]
    [MemberData(nameof(Templates))]
    public void A_new_script_passes_its_checks(string kind, string language)
    {
        ScriptLab.Require(language == "r" ? ".R" : ".py");

        NewPlugin plugin = Lab.Host.CreatePlugin(kind, "MyOwn", new() { Folder = lab.PathOf(""), Language = language });

        PluginInfo written = Assert.Single(Lab.Host.Plugins.LoadOnly(plugin.Path).Plugins);
        Assert.Equal($"{kind} 'my-own'", $"{written}");

        // An empty catalog spares a smoother its trials in every built-in fitter, which take many calls.
        Assert.All(
            CatalogChecks.Run(new PluginCatalog([], [], services: null), written),
            result => Assert.True(result.Verdict == Verdict.Passed, $"{result}"));
    }

    [Fact]
    public void The_example_runs_mgcv_and_a_forest_beside_built_in_models()
    {
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("MODELHOST_TEST_SCRIPTS") is null,
            "It needs mgcv and scikit-learn. Set MODELHOST_TEST_SCRIPTS=1 if they are installed.");
        string[] smaller =
        [
            "data.from=1974-06-01", "backtest.start=1974-12-28", "omit=report",
            "models.forest.fitter={use: random-forest, trees: 5}", "models.mgcv.fitter={use: mgcv-gam, k: 3}",
        ];

        RunSummary summary = Lab.Host.Read(Repository.PathOf("examples/rivals/river.yaml"), smaller)
            .Run(new RunOptions { Folder = lab.Out, Threads = 1 });

        Assert.Empty(summary.Failures);
        Assert.All(lab.Numbers("models", "", "r2"), share => Assert.InRange(share, 0.8, 1));
    }

    // Averaging groups of rows is a projection, whose trace is the number of groups.
    [Fact]
    public void Measured_degrees_of_freedom_are_near_the_trace_of_a_flexible_fit()
    {
        (double[] y, double[] x) = Lab.Arx(600);
        static double[] GroupMeans(double[] values) =>
            [.. values.Chunk(10).SelectMany(group => Enumerable.Repeat(group.Average(), group.Length))];

        double degrees = GeneralizedDegrees.Of([x], y, GroupMeans(y), GroupMeans, new RandomSource(1));

        // The probes stop at a standard error of a tenth.
        Assert.Equal(60, degrees, 3 * 6.0);
    }

    private void AssertAlike(string table, double tolerance, params string[] columns)
    {
        foreach (string column in columns)
        {
            double[] wanted = [.. ResultTable.Read(lab.PathOf("built-in"), table).Select(row => row.Number(column))];
            Assert.NotEmpty(wanted);
            Assert.Equal(
                wanted,
                lab.Numbers(table, "", column),
                (one, other) => Math.Abs(one - other) <= tolerance * Math.Max(1, Math.Abs(one)));
        }
    }
}
