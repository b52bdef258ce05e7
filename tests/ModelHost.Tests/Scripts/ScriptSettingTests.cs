namespace ModelHost.Tests.Scripts;

/// <summary>Scripts that change their interpreter, start processes, or need more than their own file.</summary>
public sealed class ScriptSettingTests : IDisposable
{
    private const string Level = "\npredict <- function(model, x) rep(model, nrow(x))\ndegrees_of_freedom <- length";

    private const string Study = ScriptLab.Data + """
        models:
          a: {fitter: own, order: 1, forecaster: skeleton}
          b: {fitter: own, order: 2, forecaster: skeleton}
        """;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("RNGkind(\"L'Ecuyer-CMRG\"); runif(1)")]
    [InlineData("closeAllConnections(); runif(1)")]
    [InlineData("""
        draws <- unlist(parallel::mclapply(1:2, runif, n = 1, max = 9, mc.cores = 1 + (.Platform$OS.type == "unix")))
        stopifnot(abs(diff((draws - 1:2) / (9 - 1:2))) > 1e-9)
        sum(draws)
        """)]
    public void A_fit_gives_the_same_whichever_interpreter_makes_it(string body)
    {
        lab.Script("fitter", "own.R", $"fit <- function(x, y) {{\n{body}\n}}{Level}");

        Assert.Empty(lab.Run(Study, threads: 1).Failures);
        lab.Run(Study, threads: 2, into: "parallel");

        Assert.Equal(ResultTable.Files(lab.Out), ResultTable.Files(lab.PathOf("parallel")));
    }

    [Fact]
    public void A_worker_process_can_import_the_script()
    {
        lab.Script("fitter", "own.py", """
            import multiprocessing
            def half(value): return value / 2
            def fit(x, y):
                with multiprocessing.get_context("spawn").Pool(1) as pool: return pool.map(half, [14])[0]
            def predict(model, x): return [model] * len(x)
            def degrees_of_freedom(model): return 1
            """);

        lab.Run(ScriptLab.Data + "models: {a: {fitter: own, order: 1, forecaster: skeleton}}\ntime-limit: 120");

        Assert.All(lab.Numbers("fitted", "", "fitted"), fitted => Assert.Equal(7, fitted, 1e-9));
    }

    [Fact]
    public void A_script_in_a_subfolder_gets_the_profile_of_its_project_and_works_in_its_own_folder()
    {
        const string Code = "source('near.R')\nfit <- function(x, y) near + getOption('own')";
        lab.Script("fitter", "methods/own.R", Code + Level);
        lab.Write("methods/near.R", "near <- 2");
        lab.Write("plugins.json", "{\"folders\": [\"methods\"]}");
        lab.Write(".Rprofile", "source('renv/activate.R')\n");
        lab.Write("renv/activate.R", "options(own = 5)\n");

        lab.Run(Study, threads: 1);

        Assert.All(lab.Numbers("fitted", "", "fitted"), fitted => Assert.Equal(7, fitted, 1e-9));
    }

    [Theory]
    [InlineData("own.R", "library(nosuch)\nfit <- function(x, y) 1", "nosuch")]
    [InlineData("own.R", """
        level <- function(y) nosuch::level(y[, 1])
        unused <- function() other::plot()
        fit <- function(x, y) level(y) + if (FALSE) optional::extra() else 0
        """, ": nosuch")]
    [InlineData("own.py", """
        def fit(x, y):
            import math, nosuch.inner
            try: import optional
            except ImportError: pass
        """, ": nosuch")]
    public void A_shard_names_a_missing_package_before_it_writes_anything(string file, string code, string end)
    {
        lab.Script("fitter", file, code);
        var options = new RunOptions { Folder = lab.Out, Threads = 1 };

        var refusal = Assert.Throws<InputException>(() => lab.Read(Study).RunShard(1, 1, options));

        Assert.EndsWith(end, refusal.Message.TrimEnd('.', '\'', '’'));
        Assert.False(Directory.Exists(lab.Out));
    }
}
